WITH moved AS (SELECT *, lower(coalesce(plan, if(len(planes) = 1, planes[1], NULL))) AS owner FROM movimientos, _cierre)
SELECT 'movimientos' AS tabla, _archivo AS archivo, _fila AS fila, 'plan' AS columna, plan AS valor,
       'the row names no plan of cierre.yaml' AS causa, 'The plans are ' || array_to_string(planes, ', ') || '.' AS remedio
FROM moved
WHERE NOT coalesce(list_contains(planes, owner), false)
UNION ALL
SELECT 'movimientos', _archivo, _fila, 'fecha', fecha::VARCHAR, 'the date is outside the period',
       'Keep the movements from ' || (apertura + 1) || ' to ' || cierre || '.'
FROM moved
WHERE fecha <= apertura OR fecha > cierre
UNION ALL
SELECT 'movimientos', _archivo, _fila, 'activos', activos::VARCHAR, 'the plan already has a closing value of its fund',
       'Give it once, or date the rows.'
FROM moved
WHERE activos IS NOT NULL AND coalesce(fecha, cierre) = cierre
QUALIFY row_number() OVER (PARTITION BY owner ORDER BY _fila) > 1;
