-- A holding has one maturity.
SELECT 'inversiones' AS tabla, _archivo AS archivo, _fila AS fila, 'plazo_dias' AS columna, NULL AS valor,
       mensaje('aseguradora.instrumento_sin_vencimiento') AS causa, NULL AS remedio
FROM inversiones
WHERE plazo_dias IS NULL AND fecha_vencimiento IS NULL
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'fecha_vencimiento', fecha_vencimiento::VARCHAR,
       mensaje('aseguradora.instrumento_vencido_al_cierre'), NULL
FROM inversiones, _cierre
WHERE fecha_vencimiento < cierre
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'plazo_dias', plazo_dias::VARCHAR,
       mensaje('aseguradora.plazo_no_coincide'), NULL
FROM inversiones, _cierre
WHERE fecha_vencimiento >= cierre AND plazo_dias <> fecha_vencimiento - cierre;
