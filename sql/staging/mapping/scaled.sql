-- Each valor times ten to the $potencia.
-- Shifting the exponent gives the same float as the decimal would; dividing by 100 does not.
SELECT TRY_CAST(split_part(valor::VARCHAR, 'e', 1) || 'e'
                || (coalesce(TRY_CAST(split_part(valor::VARCHAR, 'e', 2) AS INTEGER), 0) + $potencia) AS DOUBLE) AS valor
FROM _entrante
ORDER BY orden;
