-- The few policies that can break a rule on families: they lack their row or their members, have two titulares or two
-- spouses, or are large.
SELECT poliza, listed IS NOT NULL AS listada, coalesce(miembros, 0) AS miembros
FROM (
    SELECT poliza, count(*) AS miembros, count(*) FILTER (parentesco = 'titular') AS titulares,
           count(*) FILTER (parentesco = 'conyuge') AS conyuges
    FROM integrantes
    GROUP BY poliza
)
FULL JOIN (SELECT poliza, true AS listed FROM polizas) USING (poliza)
WHERE listed IS NULL OR miembros IS NULL OR titulares > 1 OR conyuges > 1 OR miembros > 20;
