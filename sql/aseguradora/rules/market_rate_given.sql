-- The rules that use the market's yield have it for each month that they close. A column with none is one fault.
SELECT DISTINCT 'movimientos' AS tabla, _archivo AS archivo,
       if(count(tasa_mercado) OVER () > 0, _fila, NULL) AS fila, 'tasa_mercado' AS columna, NULL AS valor,
       mensaje('mensual.falta_tasa_mercado') AS causa, NULL AS remedio
FROM movimientos, _cierre
WHERE requiere_tasa_mercado AND mes > apertura AND mes <= cierre
QUALIFY tasa_mercado IS NULL;
