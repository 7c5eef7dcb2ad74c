-- A month may be closed from a ledger that runs on to the end of its quarter.
SELECT 'movimientos' AS tabla, _archivo AS archivo, _fila AS fila, 'mes' AS columna, strftime(mes, '%Y-%m') AS valor,
       mensaje('mensual.mes_posterior') AS causa, NULL AS remedio
FROM movimientos, _cierre
WHERE mes > cierre;
