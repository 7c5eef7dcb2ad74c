-- What loading leaves for validation: the faults, the tables, and what could not be read (a column, or else all).
CREATE OR REPLACE TABLE _rechazos (
    tabla VARCHAR, archivo VARCHAR, fila BIGINT, columna VARCHAR, valor VARCHAR, causa VARCHAR, remedio VARCHAR
);
CREATE OR REPLACE TABLE _cargas (tabla VARCHAR PRIMARY KEY, requerida BOOLEAN);
CREATE OR REPLACE TABLE _ilegibles (tabla VARCHAR, columna VARCHAR);
-- The user's header for each column. Where one row holds several groups, each is a row of its table, whose _fila is
-- the user's row plus its grupo times 2^32. So rows stay distinct, and a rule need know nothing of groups.
CREATE OR REPLACE TABLE _encabezados (tabla VARCHAR, archivo VARCHAR, grupo BIGINT, columna VARCHAR, encabezado VARCHAR);
CREATE OR REPLACE MACRO fila_del_usuario(fila) AS fila & 4294967295;
-- Problems by the user's own row and header.
CREATE OR REPLACE MACRO ubicados(problemas) AS TABLE
SELECT found.archivo, fila_del_usuario(found.fila) AS fila, found.columna, valor, causa, remedio, found.tabla, encabezado
FROM query_table(problemas) AS found
LEFT JOIN _encabezados AS own
    ON own.tabla = found.tabla AND own.archivo = found.archivo AND own.columna = found.columna
       AND own.grupo = coalesce(found.fila >> 32, 0);
