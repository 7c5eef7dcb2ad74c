-- An additional benefit belongs to a policy and, unless it is a heritable increment, to one of its members.
SELECT 'beneficios_adicionales' AS tabla, _archivo AS archivo, _fila AS fila, 'poliza' AS columna, poliza AS valor,
       'the benefit has no policy in polizas' AS causa, 'Add the policy, or correct its number.' AS remedio
FROM beneficios_adicionales ANTI JOIN polizas USING (poliza)
WHERE poliza IS NOT NULL
UNION ALL
SELECT 'beneficios_adicionales', _archivo, _fila, 'integrante', integrante,
       'the policy has no such member in integrantes', 'Correct the identifier, or add the member.'
FROM beneficios_adicionales SEMI JOIN polizas USING (poliza) ANTI JOIN integrantes USING (poliza, integrante)
WHERE integrante IS NOT NULL
UNION ALL
SELECT 'beneficios_adicionales', _archivo, _fila, 'integrante', NULL,
       'the benefit names no member, and its policy has no single titular to stand for one',
       'Name the member on whom the benefit depends.'
FROM beneficios_adicionales SEMI JOIN polizas USING (poliza)
ANTI JOIN (SELECT poliza FROM integrantes WHERE parentesco = 'titular' GROUP BY poliza HAVING count(*) = 1) USING (poliza)
ANTI JOIN (SELECT poliza FROM integrantes WHERE parentesco IS NULL) USING (poliza)
WHERE integrante IS NULL AND NOT (tipo = 'incremento' AND heredable)
UNION ALL
SELECT 'beneficios_adicionales', _archivo, _fila, 'monto', monto::VARCHAR,
       'an incremento is a fraction of the pension, at most 1', 'Write 5% or 0.05.'
FROM beneficios_adicionales
WHERE tipo = 'incremento' AND monto > 1
UNION ALL
SELECT 'beneficios_adicionales', _archivo, _fila, 'fecha_fin', NULL,
       'a dotal needs the date on which it matures', 'Give fecha_fin, or use tipo vida.'
FROM beneficios_adicionales
WHERE tipo = 'dotal' AND fecha_fin IS NULL;
