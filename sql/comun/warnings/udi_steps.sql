-- Nothing published can confirm a new value, so a slip of the finger shows only as a step in the series.
WITH series AS (
    SELECT fecha::DATE AS fecha, udi, NULL AS _archivo, NULL AS _fila FROM _udi_publicada
    UNION ALL
    SELECT fecha, udi, _archivo, _fila FROM udi WHERE fecha NOT IN (SELECT fecha::DATE FROM _udi_publicada)
)
SELECT 'udi' AS tabla, _archivo AS archivo, _fila AS fila, 'udi' AS columna, udi AS valor,
       mensaje('lectura.salto_de_udi') AS causa,
       mensaje('lectura.udi_anterior', {'udi': lag(udi) OVER days, 'fecha': lag(fecha) OVER days}) AS remedio
FROM series
WINDOW days AS (ORDER BY fecha)
QUALIFY _fila IS NOT NULL AND abs(udi / lag(udi) OVER days - 1) > 0.002 + 0.0005 * (fecha - lag(fecha) OVER days);
