-- Each plan's valuation beside the sums of its people and of their benefits.
SELECT plan, own.obp AS plan_obp, people.obp AS personas, benefits.obp AS beneficios
FROM valuacion_plan AS own
JOIN (SELECT plan, sum(obp) AS obp FROM valuacion_empleado GROUP BY plan) AS people USING (plan)
LEFT JOIN (SELECT plan, sum(obp) AS obp FROM valuacion_beneficio GROUP BY plan) AS benefits USING (plan)
WHERE own.obp <> people.obp OR own.obp <> coalesce(benefits.obp, 0)
ORDER BY plan;
