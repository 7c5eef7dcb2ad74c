-- The policies that give their pension, and are whole enough to work it out. The others are refused anyway.
SELECT *, coalesce(poliza IN (SELECT poliza FROM _por_despejar), false) AS despejada
FROM polizas
SEMI JOIN (
    SELECT poliza FROM integrantes GROUP BY poliza
    HAVING bool_and(parentesco IS NOT NULL AND fecha_nacimiento IS NOT NULL AND invalido IS NOT NULL
                    AND coalesce(ayuda_asistencial BETWEEN 0 AND 1, false))
) USING (poliza)
WHERE pension_mensual BETWEEN 0 AND 1e12 AND cuantia_basica >= 0 AND pmg >= 0 AND porcentaje_incapacidad BETWEEN 0 AND 1
  AND factor_incremento > 0 AND seguro IN ('IV', 'RT', 'RCV') AND instituto IN ('IMSS', 'ISSSTE')
  AND fecha_emision IS NOT NULL
QUALIFY count(*) OVER (PARTITION BY poliza) = 1
ORDER BY poliza;
