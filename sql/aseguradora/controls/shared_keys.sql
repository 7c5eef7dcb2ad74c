-- Policies whose titular in force is another's too, and a blank row if any key was given. No key leaves this query.
WITH given AS (
    SELECT poliza, unnest([curp, ltrim(nss, '0')]) AS escrita
    FROM integrantes
    WHERE (curp IS NOT NULL OR nss IS NOT NULL) AND parentesco = 'titular' AND coalesce(fecha_baja > $cierre, true)
), keys AS (
    -- What a clerk writes for a key that is not known describes nobody.
    SELECT poliza, upper(regexp_replace(escrita, '[\s./-]', '', 'g')) AS clave
    FROM given
    WHERE length(clave) >= 7 AND regexp_matches(clave, '[1-9]') AND replace(clave, clave[1], '') <> ''
      AND NOT regexp_matches(clave, '^(X[AE]XX010101|XXXX|AAAA0[01]0101|1234567890)')
)
SELECT poliza, min(otra) AS otra
FROM keys JOIN (SELECT clave, min(poliza) AS otra FROM keys GROUP BY clave HAVING count(*) > 1) USING (clave)
WHERE poliza <> otra
GROUP BY poliza
UNION ALL
SELECT NULL, NULL WHERE EXISTS (FROM keys)
ORDER BY poliza;
