-- Rows that are accepted, but may not count as the user expects.
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, 'fecha_emision' AS columna,
       fecha_emision::VARCHAR AS valor, 'the policy is issued after the closing date, so it has no reserve' AS causa,
       NULL AS remedio
FROM polizas, _cierre
WHERE fecha_emision > cierre
UNION ALL
SELECT 'pagos_pendientes', _archivo, _fila, 'poliza', poliza,
       'the pending payment has no policy in polizas; it counts toward ropc all the same', NULL
FROM pagos_pendientes ANTI JOIN polizas USING (poliza)
UNION ALL
SELECT 'polizas', _archivo, _fila, 'porcentaje_incapacidad', porcentaje_incapacidad::VARCHAR,
       'it applies only to RT, and is ignored here', NULL
FROM polizas
WHERE seguro <> 'RT' AND porcentaje_incapacidad NOT IN (0, 1)
UNION ALL
SELECT 'polizas', _archivo, _fila, 'rme', rme::VARCHAR,
       'the shares of rme come from the previous close, so this column is ignored', NULL
FROM polizas, _cierre
WHERE rme > 0 AND NOT primer_cierre;
