-- A member's dates must be able to follow one another.
SELECT 'integrantes' AS tabla, _archivo AS archivo, _fila AS fila, 'fecha_nacimiento' AS columna,
       fecha_nacimiento::VARCHAR AS valor, 'the member is born after the closing date' AS causa,
       'Correct the date, or give the later fecha_alta.' AS remedio
FROM integrantes, _cierre
WHERE fecha_nacimiento > cierre AND fecha_alta IS NULL
UNION ALL
SELECT 'integrantes', _archivo, _fila, 'fecha_alta', fecha_alta::VARCHAR,
       'the member joins before being born', 'Correct fecha_alta or fecha_nacimiento.'
FROM integrantes
WHERE fecha_alta < fecha_nacimiento
UNION ALL
SELECT 'integrantes', _archivo, _fila, 'fecha_baja', fecha_baja::VARCHAR,
       'the member leaves before joining or being born', 'Correct one of the dates.'
FROM integrantes
WHERE fecha_baja < coalesce(fecha_alta, fecha_nacimiento);
