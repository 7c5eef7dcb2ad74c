-- In a file that repeats a table's row for each row of a finer one, the cells that differ from the first of their key.
INSERT INTO _rechazos
WITH compared AS (
    SELECT _fila, {column} AS valor, first(_fila) OVER same AS primera, first({column}) OVER same AS esperado
    FROM {table}
    WHERE COLUMNS($clave::VARCHAR[]) IS NOT NULL
    WINDOW same AS (PARTITION BY {key} ORDER BY _fila)
), refused AS (
    SELECT fila FROM _rechazos WHERE tabla = $tabla AND fila IS NOT NULL AND coalesce(columna, $columna) = $columna
)
SELECT $tabla, $archivo, _fila, $columna, valor::VARCHAR,
       mensaje('mapeo.filas_en_conflicto', {'columnas': $clave::VARCHAR[]}),
       mensaje('mapeo.iguale_las_filas', {'fila': primera, 'valor': coalesce(esperado::VARCHAR, '')})
FROM compared
WHERE valor IS DISTINCT FROM esperado AND _fila NOT IN (FROM refused) AND primera NOT IN (FROM refused);
