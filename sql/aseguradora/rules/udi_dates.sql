-- The UDI is known on every date from which an amount is indexed.
WITH needed AS (
    SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila,
           if(fecha_cuantia IS NULL, 'fecha_emision', 'fecha_cuantia') AS columna,
           coalesce(fecha_cuantia, fecha_emision) AS fecha
    FROM polizas, _cierre
    WHERE fecha_emision <= cierre
    UNION ALL
    SELECT 'udi', 'cierre.yaml', NULL, 'periodo', last_day(apertura + to_months(months::INTEGER))
    FROM _cierre, range(4) AS quarter(months)
    WHERE apertura + to_months(months::INTEGER) <= cierre
)
SELECT tabla, archivo, fila, columna, fecha::VARCHAR AS valor,
       mensaje('aseguradora.fecha_sin_udi') AS causa, NULL AS remedio
FROM needed
ANTI JOIN (SELECT fecha FROM _udi_publicada UNION ALL SELECT fecha FROM udi) USING (fecha);
