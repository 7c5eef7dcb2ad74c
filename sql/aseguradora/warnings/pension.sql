-- The cuantía gives the pension. With no fecha_cuantia it is in pesos of the issue, and the pension as paid, so they
-- are compared by the UDI, which is not quite the INPC by which the pension has risen.
WITH series AS (
    SELECT fecha::DATE AS fecha, udi FROM _udi_publicada UNION SELECT fecha, udi FROM udi
), dated AS (
    SELECT _archivo, _fila, pension_mensual, calculada, fecha_emision,
           if(fecha_cuantia IS NULL, greatest(pesos_vigentes, fecha_emision), fecha_emision) AS pagada_en
    FROM polizas JOIN _pensiones USING (poliza), _cierre
    WHERE vigente AND NOT despejada
), compared AS (
    SELECT dated.*, calculada * coalesce(later.udi / earlier.udi, 1) AS esperada
    FROM dated
    ASOF LEFT JOIN series AS later ON pagada_en >= later.fecha
    ASOF LEFT JOIN series AS earlier ON fecha_emision >= earlier.fecha
)
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, 'pension_mensual' AS columna, pension_mensual AS valor,
       mensaje('prestaciones.pension_no_cuadra') AS causa,
       if(pagada_en = fecha_emision,
          mensaje('prestaciones.pension_calculada', {'monto': esperada}),
          mensaje('prestaciones.pension_actualizada', {'monto': esperada})) AS remedio
FROM compared
WHERE abs(esperada - pension_mensual) > if(pagada_en = fecha_emision, 0.5, 0.02 * esperada);
