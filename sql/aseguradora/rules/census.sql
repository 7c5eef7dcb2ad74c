-- Policies and members must match one another.
SELECT 'integrantes' AS tabla, _archivo AS archivo, _fila AS fila, 'poliza' AS columna, poliza AS valor,
       mensaje('aseguradora.integrante_sin_poliza') AS causa, NULL AS remedio
FROM integrantes ANTI JOIN polizas USING (poliza)
WHERE poliza IS NOT NULL
UNION ALL
SELECT 'polizas', _archivo, _fila, 'poliza', poliza,
       mensaje('aseguradora.poliza_sin_integrantes'), NULL
FROM polizas ANTI JOIN integrantes USING (poliza)
WHERE poliza IS NOT NULL;
