-- Policies and members must match one another.
SELECT 'integrantes' AS tabla, _archivo AS archivo, _fila AS fila, 'poliza' AS columna, poliza AS valor,
       'the member has no policy in polizas' AS causa, 'Add the policy, or correct its number.' AS remedio
FROM integrantes ANTI JOIN polizas USING (poliza)
WHERE poliza IS NOT NULL
UNION ALL
SELECT 'polizas', _archivo, _fila, 'poliza', poliza,
       'the policy has no member in integrantes', 'Add its members; those who left keep a fecha_baja.'
FROM polizas ANTI JOIN integrantes USING (poliza)
WHERE poliza IS NOT NULL;
