SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, 'poliza' AS columna, poliza AS valor,
       mensaje('aseguradora.poliza_omitida_antes') AS causa, NULL AS remedio
FROM _polizas_distintas
WHERE past IS NULL AND now.fecha_emision <= (SELECT apertura FROM _cierre);
