-- Each valor times ten to the $potencia, unless its texto has a unit of its own, or no figure and so gave a default.
-- Shifting the exponent gives the same float as the decimal would; dividing by 100 does not.
SELECT CASE WHEN regexp_matches(texto, '[%‰％]') OR NOT regexp_matches(texto, '\pN') THEN valor
            ELSE TRY_CAST(split_part(valor::VARCHAR, 'e', 1) || 'e'
                          || (coalesce(TRY_CAST(split_part(valor::VARCHAR, 'e', 2) AS INTEGER), 0) + $potencia) AS DOUBLE)
       END AS valor
FROM _entrante
ORDER BY orden;
