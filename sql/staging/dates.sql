-- Each text of _textos as a date: once day first, once month first. A two-digit year is read as 20yy and marked.
-- With $mensual, a month alone stands for its first day.
WITH bare AS (
    SELECT orden, lower(strip_accents(ltrim(texto, chr(1))))
               -- A serial's time of day, the .0 of a float, and a time without separators.
               .regexp_replace('^([0-9]{5})[.,][0-9]+$|^([0-9]{4,8})[.,]0+$|^([0-9]{8})[t ]?[0-2][0-9]([0-5][0-9]){2}z?$', '\1\2\3')
               -- The times of SAS (:00:00:00), DB2 (-00.00.00.000000) and Oracle (12.00.00 AM).
               .regexp_replace('^(.{7,}?)(:[0-9]{1,2}(:[0-9]{2}){2}|[ -][0-9]{2}(\.[0-9]{2}){2})([.,][0-9]+)?( ?[ap]m)?$', '\1')
               .regexp_replace('[\pZt,]+[0-9]{1,2}:[0-9]{2}[0-9:.,+\-\pZ]*([ap]\.?\pZ?m\.?|z|utc|hrs?\.?)?$', '')
               -- As a number, ddmmyyyy loses its leading zero.
               .regexp_replace('^([0-9]{3}((18|19|20)[0-9]{2}|9999|1753))$', '0\1') AS dia
    FROM _textos
), split AS (
    SELECT orden, dia, list_filter(
               regexp_extract_all(dia, '[0-9]+|[^0-9\pZ/.,\-]+'),
               lambda word: word NOT IN ('de', 'del', 'º', '°', 'st', 'nd', 'rd', 'th', 'lunes', 'martes', 'miercoles',
                                         'jueves', 'viernes', 'sabado', 'domingo')) AS part,
           if(starts_with(dia, '-'), 0, len(part)) AS parts,
           list_transform(part, lambda word: 1 + (list_position([
               'ene', 'feb', 'mar', 'abr', 'may', 'jun', 'jul', 'ago', 'sep', 'oct', 'nov', 'dic',
               'jan', 'feb', 'mzo', 'apr', 'may', 'jun', 'jul', 'aug', 'sept', 'oct', 'nov', 'dec',
               'enero', 'febrero', 'marzo', 'abril', 'mayo', 'junio', 'julio', 'agosto', 'septiembre', 'octubre',
               'noviembre', 'diciembre',
               'january', 'february', 'march', 'april', 'may', 'june', 'july', 'august', 'september', 'october',
               'november', 'december'], word) - 1) % 12) AS named,
           part[1] AS a, coalesce(named[2]::VARCHAR, part[2]) AS b, part[3] AS c
    FROM bare
), ordered AS (
    SELECT orden, dia,
           CASE WHEN parts = 3 AND named[1] IS NOT NULL THEN [c, named[1]::VARCHAR, part[2]]
                WHEN parts = 3 AND length(a) = 4 THEN [a, b, c]
                WHEN parts = 3 THEN [c, b, a]
                -- The fifth and sixth digits of ddmmyyyy are 19 or 20, which is no month.
                WHEN parts = 1 AND length(a) = 8 AND a[5:6] <= '12' THEN [a[1:4], a[5:6], a[7:8]]
                WHEN parts = 1 AND length(a) = 8 THEN [a[5:8], a[3:4], a[1:2]]
                WHEN NOT $mensual THEN NULL
                WHEN parts = 2 AND named[1] IS NOT NULL THEN [part[2], named[1]::VARCHAR, '1']
                WHEN parts = 2 AND length(a) = 4 THEN [a, b, '1']
                WHEN parts = 2 AND length(b) = 4 THEN [b, a, '1']
                WHEN parts = 1 AND length(a) = 6 THEN [a[1:4], a[5:6], '1']
           END AS ymd,
           (parts = 3 AND length(a) <= 2 AND named[1] IS NULL AND named[2] IS NULL)
               OR (parts = 1 AND length(a) = 8 AND a[5:6] > '12') AS invertible,
           CASE WHEN parts = 1 AND regexp_full_match(a, '[0-9]{3,5}') THEN TRY_CAST(a AS INTEGER) END AS serial,
           coalesce(length(ymd[1]) = 2, false) AS corto,
           CASE WHEN regexp_full_match(array_to_string(ymd, '-'), '([0-9]{2}|[0-9]{4})(-[0-9]{1,2}){2}')
                THEN if(corto, '20', '') || ymd[1]
           END AS anio
    FROM split
)
SELECT coalesce(DATE '1899-12-30' + serial, TRY_CAST(anio || '-' || ymd[2] || '-' || ymd[3] AS DATE)) AS dia_mes,
       if(invertible, TRY_CAST(anio || '-' || ymd[3] || '-' || ymd[2] AS DATE), dia_mes) AS mes_dia,
       corto, coalesce(serial, 0) AS serial, if(regexp_full_match(dia, '[0-9]{3,6}'), dia, '') AS cifras
FROM ordered
ORDER BY orden;
