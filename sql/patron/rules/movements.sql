WITH moved AS (SELECT *, lower(coalesce(plan, if(len(planes) = 1, planes[1], NULL))) AS owner FROM movimientos, _cierre)
SELECT 'movimientos' AS tabla, _archivo AS archivo, _fila AS fila, 'plan' AS columna, plan AS valor,
       mensaje('patron.movimiento_sin_plan', {'planes': planes}) AS causa, NULL::VARCHAR AS remedio
FROM moved
WHERE NOT coalesce(list_contains(planes, owner), false)
UNION ALL
SELECT 'movimientos', _archivo, _fila, 'fecha', fecha::VARCHAR,
       mensaje('patron.movimiento_fuera_del_periodo', {'desde': apertura + 1, 'hasta': fin}), NULL
FROM moved
WHERE fecha <= apertura OR fecha > fin
UNION ALL
SELECT 'movimientos', _archivo, _fila, 'activos', activos::VARCHAR, mensaje('patron.fondo_repetido'), NULL
FROM moved
WHERE activos IS NOT NULL AND coalesce(fecha, cierre) = cierre
QUALIFY row_number() OVER (PARTITION BY owner ORDER BY _fila) > 1;
