-- Every basis that a policy names exists, and the rule set has what it needs to value the policy.
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, columna, valor,
       'there is no biometric basis of that name' AS causa,
       'Use one of ' || array_to_string(bases, ', ') || ', or add it to bases_biometricas in cierre.yaml.' AS remedio
FROM (
    UNPIVOT (SELECT _archivo, _fila, base_biometrica, base_oferta, base_capital FROM polizas)
    ON base_biometrica, base_oferta, base_capital INTO NAME columna VALUE valor
), _cierre
WHERE NOT list_contains(bases, valor)
UNION ALL
SELECT 'polizas', _archivo, _fila, 'base_capital', NULL,
       'a new-scheme policy needs base_capital under ' || reglas, 'Name the basis on which CNSF measures its capital.'
FROM polizas, _cierre
WHERE requiere_base_capital AND esquema = 'nuevo' AND base_capital IS NULL
UNION ALL
SELECT 'polizas', _archivo, _fila, 'instituto', instituto,
       'calce does not know ISSSTE''s benefit percentages', 'Add to parametros in cierre.yaml: ' || issste_faltantes || '.'
FROM polizas, _cierre
WHERE instituto = 'ISSSTE' AND issste_faltantes <> '';
