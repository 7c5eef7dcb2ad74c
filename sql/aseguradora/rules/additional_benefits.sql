-- An additional benefit belongs to a policy and, unless it is a heritable increment, to one of its members.
WITH sin_integrante AS (FROM beneficios_adicionales WHERE integrante IS NULL AND NOT (tipo = 'incremento' AND heredable))
SELECT 'beneficios_adicionales' AS tabla, _archivo AS archivo, _fila AS fila, 'poliza' AS columna, poliza AS valor,
       mensaje('aseguradora.beneficio_sin_poliza') AS causa, NULL AS remedio
FROM beneficios_adicionales ANTI JOIN polizas USING (poliza)
WHERE poliza IS NOT NULL
UNION ALL
SELECT 'beneficios_adicionales', _archivo, _fila, 'integrante', integrante,
       mensaje('aseguradora.beneficio_de_integrante_desconocido'), NULL
FROM (FROM beneficios_adicionales ANTI JOIN integrantes USING (poliza, integrante) WHERE integrante IS NOT NULL)
SEMI JOIN polizas USING (poliza)
UNION ALL
SELECT 'beneficios_adicionales', _archivo, _fila, 'integrante', NULL,
       mensaje('aseguradora.beneficio_sin_integrante'), NULL
FROM sin_integrante SEMI JOIN polizas USING (poliza)
ANTI JOIN (
    SELECT poliza FROM integrantes SEMI JOIN sin_integrante USING (poliza)
    GROUP BY poliza HAVING count(*) FILTER (parentesco = 'titular') = 1 OR count(parentesco) < count(*)
) USING (poliza)
UNION ALL
SELECT 'beneficios_adicionales', _archivo, _fila, 'monto', monto::VARCHAR,
       mensaje('aseguradora.incremento_mayor_que_uno'), NULL
FROM beneficios_adicionales
WHERE tipo = 'incremento' AND monto > 1
UNION ALL
SELECT 'beneficios_adicionales', _archivo, _fila, 'fecha_fin', NULL,
       mensaje('aseguradora.dotal_sin_vencimiento'), NULL
FROM beneficios_adicionales
WHERE tipo = 'dotal' AND fecha_fin IS NULL;
