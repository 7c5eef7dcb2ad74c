SELECT 'oferta' AS tabla, 'cierre.yaml' AS archivo, NULL AS fila, 'parametros.base_sector' AS columna,
       any_value(base_sector)::VARCHAR AS valor, 'the supply in oferta exceeds it, so a weight would pass 1' AS causa,
       'Give both in pesos.' AS remedio
FROM oferta, _cierre
HAVING sum(monto * bursatilidad) > any_value(base_sector) AND any_value(base_sector) > 0;
