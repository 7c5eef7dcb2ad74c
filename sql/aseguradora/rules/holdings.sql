-- A holding has one maturity.
SELECT 'inversiones' AS tabla, _archivo AS archivo, _fila AS fila, 'plazo_dias' AS columna, NULL AS valor,
       'the holding has no maturity' AS causa, 'Give plazo_dias or fecha_vencimiento.' AS remedio
FROM inversiones
WHERE plazo_dias IS NULL AND fecha_vencimiento IS NULL
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'fecha_vencimiento', fecha_vencimiento::VARCHAR,
       'the holding matured before the closing date', 'Correct the date, or remove the holding.'
FROM inversiones, _cierre
WHERE fecha_vencimiento < cierre
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'plazo_dias', plazo_dias::VARCHAR,
       'it is not the number of days from the closing date to fecha_vencimiento', 'Correct one, or leave one blank.'
FROM inversiones, _cierre
WHERE fecha_vencimiento >= cierre AND plazo_dias <> fecha_vencimiento - cierre;
