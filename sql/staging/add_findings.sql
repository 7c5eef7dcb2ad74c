-- Add the rows of a check to _problemas, except those that only echo a fault found before.
INSERT INTO _problemas
SELECT found.*, $origen
FROM _hallazgos AS found
ANTI JOIN (SELECT * FROM _problemas WHERE origen <> 'regla') AS cell
    ON (cell.tabla = found.tabla AND cell.archivo = found.archivo AND cell.fila = found.fila
        AND cell.columna = found.columna)
-- A row whose cells slid out of place says nothing sure, and a rule may miss a value only because it was rejected.
ANTI JOIN (SELECT * FROM _problemas WHERE origen <> 'regla' AND columna IS NULL) AS slid
    ON (slid.tabla = found.tabla AND slid.archivo = found.archivo AND slid.fila = found.fila)
ANTI JOIN (SELECT * FROM _problemas WHERE origen = 'carga' AND $origen = 'regla') AS blanked
    ON (blanked.tabla = found.tabla AND blanked.archivo = found.archivo
        AND blanked.fila = CASE WHEN found.valor IS NULL THEN found.fila END)
ANTI JOIN (SELECT DISTINCT tabla, columna FROM _problemas WHERE origen <> 'regla' AND $origen = 'regla') AS whole
    ON (whole.tabla = found.tabla AND whole.columna = CASE WHEN found.fila IS NULL THEN found.columna END)
ANTI JOIN (SELECT columna, ltrim(valor, '0') AS valor FROM _problemas WHERE origen = 'ceros') AS zeros
    ON (zeros.columna = found.columna AND zeros.valor = ltrim(found.valor, '0'));
