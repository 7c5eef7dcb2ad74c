-- Every basis that a policy names exists, and the rule set has what it needs to value the policy.
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, columna, valor,
       mensaje('aseguradora.base_desconocida') AS causa,
       mensaje('aseguradora.use_o_agregue_una_base', {'bases': bases}) AS remedio
FROM (
    UNPIVOT (SELECT _archivo, _fila, base_biometrica, base_oferta, base_capital FROM polizas)
    ON base_biometrica, base_oferta, base_capital INTO NAME columna VALUE valor
), _cierre
WHERE NOT list_contains(bases, valor)
UNION ALL
SELECT 'polizas', _archivo, _fila, 'base_capital', NULL,
       mensaje('aseguradora.poliza_sin_base_capital', {'reglas': reglas}), NULL
FROM polizas, _cierre
WHERE requiere_base_capital AND esquema = 'nuevo' AND base_capital IS NULL
UNION ALL
SELECT 'polizas', _archivo, _fila, 'instituto', instituto,
       mensaje('aseguradora.issste_sin_porcentajes'),
       mensaje('aseguradora.agregue_parametros', {'nombres': issste_faltantes})
FROM polizas, _cierre
WHERE instituto = 'ISSSTE' AND issste_faltantes <> '';
