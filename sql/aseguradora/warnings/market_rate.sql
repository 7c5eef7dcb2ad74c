SELECT 'movimientos' AS tabla, _archivo AS archivo, _fila AS fila, 'tasa_mercado' AS columna,
       tasa_mercado::VARCHAR AS valor, 'it is read as a real yield for one month, and looks like a yearly one' AS causa,
       NULL AS remedio
FROM movimientos
WHERE abs(tasa_mercado) > 0.015;
