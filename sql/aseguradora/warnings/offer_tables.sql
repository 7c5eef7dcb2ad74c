-- CUSF 14.2.5. Only the built-in EMSSA-09 can be told from a user's own table.
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, 'poliza' AS columna, poliza AS valor,
       mensaje('mensual.oferta_posterior_a_emssa09', {'fecha': inicio_emssa15::VARCHAR}) AS causa, NULL AS remedio
FROM polizas, _cierre
WHERE esquema = 'nuevo' AND coalesce(fecha_prospectacion, fecha_emision) >= inicio_emssa15
  AND list_contains(bases_emssa09, coalesce(base_oferta, base_biometrica));
