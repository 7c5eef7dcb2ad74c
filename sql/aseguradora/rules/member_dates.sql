-- A member's dates must be able to follow one another.
SELECT 'integrantes' AS tabla, _archivo AS archivo, _fila AS fila, 'fecha_nacimiento' AS columna,
       fecha_nacimiento::VARCHAR AS valor, mensaje('aseguradora.nacimiento_tras_el_cierre') AS causa, NULL AS remedio
FROM integrantes, _cierre
WHERE fecha_nacimiento > cierre AND fecha_alta IS NULL
UNION ALL
SELECT 'integrantes', _archivo, _fila, 'fecha_alta', fecha_alta::VARCHAR,
       mensaje('aseguradora.alta_antes_de_nacer'), NULL
FROM integrantes
WHERE fecha_alta < fecha_nacimiento
UNION ALL
SELECT 'integrantes', _archivo, _fila, 'fecha_baja', fecha_baja::VARCHAR,
       mensaje('aseguradora.baja_antes_del_alta'), NULL
FROM integrantes
WHERE fecha_baja < coalesce(fecha_alta, fecha_nacimiento);
