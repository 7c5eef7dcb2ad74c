SELECT 'movimientos' AS tabla, _archivo AS archivo, _fila AS fila, 'tasa_mercado' AS columna,
       tasa_mercado::VARCHAR AS valor, mensaje('aseguradora.tasa_mercado_parece_anual') AS causa, NULL AS remedio
FROM movimientos
WHERE abs(tasa_mercado) > 0.015;
