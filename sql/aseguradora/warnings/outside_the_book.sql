-- Rows that are accepted, but may not count as the user expects.
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, 'fecha_emision' AS columna,
       fecha_emision::VARCHAR AS valor, mensaje('aseguradora.emision_tras_el_cierre') AS causa, NULL AS remedio
FROM polizas, _cierre
WHERE fecha_emision > cierre
UNION ALL
SELECT 'pagos_pendientes', _archivo, _fila, 'poliza', poliza,
       mensaje('aseguradora.pago_pendiente_sin_poliza'), NULL
FROM pagos_pendientes ANTI JOIN polizas USING (poliza)
UNION ALL
SELECT 'polizas', _archivo, _fila, 'porcentaje_incapacidad', porcentaje_incapacidad::VARCHAR,
       mensaje('aseguradora.incapacidad_ignorada'), NULL
FROM polizas
WHERE seguro <> 'RT' AND porcentaje_incapacidad NOT IN (0, 1)
UNION ALL
SELECT 'polizas', _archivo, _fila, 'rme', rme::VARCHAR,
       mensaje('aseguradora.columna_rme_ignorada'), NULL
FROM polizas, _cierre
WHERE rme > 0 AND NOT primer_cierre;
