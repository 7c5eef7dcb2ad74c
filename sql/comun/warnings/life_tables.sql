WITH rates AS (
    SELECT _archivo, _fila, edad, coalesce(qx, least(qx_hombres, qx_mujeres)) AS rate,
           edad = max(edad) OVER (PARTITION BY _archivo) AS final
    FROM mortalidad
)
SELECT 'mortalidad' AS tabla, _archivo AS archivo, _fila AS fila, NULL AS columna, rate AS valor,
       'the last rate of the table, at age ' || edad || ', is not 1' AS causa,
       'Nobody is taken to outlive the table; check that it is complete.' AS remedio
FROM rates
WHERE final AND rate < 1
UNION ALL
SELECT 'mortalidad', _archivo, _fila, NULL, rate, 'more than one in five die each year before age 60',
       'Check that the table gives death rates, not survival rates or percentages.'
FROM rates
WHERE edad < 60 AND rate > 0.2;
