-- Flows belong to a holding, which has one still to come.
SELECT 'flujos' AS tabla, _archivo AS archivo, _fila AS fila, 'instrumento' AS columna, instrumento AS valor,
       mensaje('cartera.flujo_sin_instrumento') AS causa, NULL AS remedio
FROM flujos ANTI JOIN inversiones USING (instrumento)
UNION ALL
SELECT 'flujos', _archivo, max(_fila), 'fecha', instrumento, mensaje('cartera.sin_flujos_por_cobrar'), NULL
FROM flujos, _cierre
GROUP BY _archivo, instrumento
HAVING NOT bool_or(fecha > cierre AND monto > 0);
