-- A built-in table for capital does not serve for reserves (CUSF 14.2.5, 14.2.6).
WITH used AS (
    UNPIVOT (SELECT _archivo, _fila, base_biometrica, base_oferta FROM polizas)
    ON base_biometrica, base_oferta INTO NAME columna VALUE valor
)
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, columna, valor,
       mensaje('prestaciones.tabla_de_capital_en_reservas') AS causa, NULL AS remedio
FROM used, _cierre
WHERE list_contains(bases_de_capital, valor)
UNION ALL
SELECT 'polizas', 'cierre.yaml', NULL, 'parametros.base_anterior', base_anterior,
       mensaje('prestaciones.tabla_de_capital_en_reservas'), NULL
FROM _cierre
WHERE list_contains(bases_de_capital, base_anterior);
