-- Policies and members must match one another.
SELECT 'integrantes' AS tabla, _archivo AS archivo, _fila AS fila, 'poliza' AS columna, poliza AS valor,
       mensaje('aseguradora.integrante_sin_poliza') AS causa, NULL AS remedio
FROM integrantes SEMI JOIN (FROM _familias_raras WHERE NOT listada) USING (poliza)
UNION ALL
SELECT 'polizas', _archivo, _fila, 'poliza', poliza,
       mensaje('aseguradora.poliza_sin_integrantes'), NULL
FROM polizas SEMI JOIN (FROM _familias_raras WHERE miembros = 0) USING (poliza);
