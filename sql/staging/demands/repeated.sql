WITH keyed AS (
    SELECT _archivo, _fila, concat_ws(' / ', {key}) AS valor, min(_fila) OVER (PARTITION BY _archivo, {key}) AS first_row
    FROM {table}
    WHERE COLUMNS($clave::VARCHAR[]) IS NOT NULL
)
SELECT $tabla AS tabla, _archivo AS archivo, _fila AS fila, list_last($clave::VARCHAR[]) AS columna, valor,
       mensaje('lectura.clave_repetida', {'columnas': $clave::VARCHAR[]}) AS causa,
       mensaje('lectura.conserve_una_fila', {'fila': fila_del_usuario(first_row)}) AS remedio
FROM keyed
WHERE _fila > first_row;
