-- The scenarios whose matrix, people and totals do not agree.
WITH sums AS (
    SELECT escenario, count(*) AS empleados, sum(vp_actual) AS vp_actual, sum(vp_nuevo) AS vp_nuevo,
        count_if(bajo_objetivo) AS bajo_objetivo
    FROM conversion_empleado GROUP BY escenario
    UNION ALL
    SELECT escenario, sum(empleados), sum(vp_actual), sum(vp_nuevo), sum(bajo_objetivo)
    FROM conversion_matriz GROUP BY escenario
    UNION ALL
    SELECT escenario, empleados, vp_actual, vp_nuevo, bajo_objetivo FROM conversion_escenario
)
SELECT escenario
FROM sums
GROUP BY escenario
HAVING count(*) <> 3 OR count(DISTINCT (empleados, vp_actual, vp_nuevo, bajo_objetivo)) <> 1
ORDER BY escenario
