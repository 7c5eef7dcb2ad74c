-- A family has at most one titular and one spouse in force on any day.
WITH spells AS (
    SELECT i._archivo, i._fila, poliza, parentesco,
           greatest(coalesce(fecha_alta, fecha_emision), fecha_emision) AS desde,
           coalesce(fecha_baja, DATE '9999-12-31') AS hasta
    FROM integrantes AS i
    JOIN (
        SELECT poliza, min(fecha_emision) AS fecha_emision
        FROM polizas SEMI JOIN _familias_raras USING (poliza) GROUP BY poliza
    ) USING (poliza)
    SEMI JOIN (
        SELECT poliza, parentesco FROM integrantes SEMI JOIN _familias_raras USING (poliza)
        WHERE parentesco IN ('titular', 'conyuge') GROUP BY ALL HAVING count(*) > 1
    ) USING (poliza, parentesco)
)
SELECT 'integrantes' AS tabla, _archivo AS archivo, _fila AS fila, 'parentesco' AS columna, parentesco AS valor,
       mensaje('aseguradora.parentesco_repetido', {'parentesco': parentesco}) AS causa, NULL AS remedio
FROM spells
WHERE desde < hasta
QUALIFY desde < max(hasta) OVER (
    PARTITION BY poliza, parentesco ORDER BY desde, _fila ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
);
