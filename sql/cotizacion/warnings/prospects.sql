-- Rows that are priced, but may not be the offer that was meant.
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, 'esquema' AS columna, esquema AS valor,
       mensaje('cotizacion.esquema_anterior') AS causa, NULL AS remedio
FROM polizas, _cierre
WHERE esquema = 'anterior' AND base_anterior <> ''
UNION ALL
SELECT 'polizas', _archivo, _fila, 'fecha_emision', fecha_emision::VARCHAR,
       mensaje('cotizacion.emision_lejana', {'fecha': cerrado}), NULL
FROM polizas, _cotizacion
WHERE fecha_emision NOT BETWEEN cerrado - INTERVAL 3 MONTH AND cerrado + INTERVAL 1 YEAR
UNION ALL
SELECT 'polizas', _archivo, _fila, 'fecha_cuantia', fecha_cuantia::VARCHAR,
       mensaje('cotizacion.pesos_posteriores'), NULL
FROM polizas, _cierre
WHERE fecha_cuantia = pesos_vigentes AND fecha_emision < pesos_vigentes + INTERVAL 32 DAY
  AND fecha_cuantia <> fecha_emision;
