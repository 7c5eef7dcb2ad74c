-- A prospect is priced in pesos of its issue, so the UDI is needed only to bring amounts from another day.
WITH needed AS (
    UNPIVOT (SELECT _archivo, _fila, fecha_emision, fecha_cuantia FROM polizas WHERE fecha_cuantia <> fecha_emision)
    ON fecha_emision, fecha_cuantia INTO NAME columna VALUE fecha
)
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, columna, fecha::VARCHAR AS valor,
       mensaje('aseguradora.fecha_sin_udi') AS causa, NULL AS remedio
FROM needed
ANTI JOIN (SELECT fecha FROM _udi_publicada UNION ALL SELECT fecha FROM udi) USING (fecha);
