-- The rows of _problemas or _hallazgos by file, column, header and cause, each group with its first rows.
-- A file that feeds two tables has each fault once, though each table gives its own remedy.
SELECT archivo, columna, encabezado, causa, count(*) AS cuantos,
       min({'fila': fila, 'valor': valor, 'remedio': remedio}, 3) AS primeros
FROM (SELECT * EXCLUDE (tabla, remedio), min(remedio) AS remedio FROM ubicados($tabla) GROUP BY ALL)
GROUP BY archivo, columna, encabezado, causa
ORDER BY archivo NULLS FIRST, min(fila) NULLS FIRST, columna, encabezado, causa;
