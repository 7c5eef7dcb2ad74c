SELECT 'oferta' AS tabla, 'cierre.yaml' AS archivo, NULL AS fila, 'parametros.base_sector' AS columna,
       any_value(base_sector)::VARCHAR AS valor,
       mensaje('aseguradora.oferta_mayor_que_el_sector') AS causa, NULL AS remedio
FROM oferta, _cierre
HAVING sum(monto * bursatilidad) > any_value(base_sector) AND any_value(base_sector) > 0;
