-- What each text means by $codigos and their $valores, and how many meanings it has. A blank that is no code stays one.
-- Case and accents do not tell codes apart, nor do the zeros of 01 and 1.0.
WITH written AS (
    SELECT orden, texto, NULL AS valor FROM _entrante
    UNION ALL
    SELECT NULL, unnest($codigos::VARCHAR[]), unnest($valores::VARCHAR[])
), keyed AS (
    SELECT orden, valor,
           regexp_replace(lower(strip_accents(ltrim(texto, chr(1)))), '^(-?)0*([0-9]+)([.,]00?)?$', '\1\2') AS clave
    FROM written
), codes AS (
    SELECT clave, count(DISTINCT valor) AS sentidos, min(valor) AS valor FROM keyed WHERE orden IS NULL GROUP BY clave
)
SELECT if(codes.sentidos = 1, codes.valor, '') AS texto, coalesce(codes.sentidos, (clave = '')::INTEGER) AS sentidos
FROM keyed LEFT JOIN codes USING (clave)
WHERE orden IS NOT NULL
ORDER BY orden;
