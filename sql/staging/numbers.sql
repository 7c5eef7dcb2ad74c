-- Each text of _textos as a number: once with a decimal point, once with a decimal comma. NULL where it is not one.
WITH parts AS (
    SELECT orden, starts_with(texto, chr(1)) AS tipado,
           CASE WHEN regexp_full_match(texto, '[0-9][0-9.,]*[0-9]')
                THEN {'antes': '', 'cifra': texto, 'exponente': '', 'despues': ''}
                ELSE regexp_extract(
                    translate(texto, chr(8722) || chr(8211) || chr(160) || chr(8239) || chr(8217) || chr(1), '--  '''),
                    '^([^0-9.,]*)([0-9.,](?:[0-9., '']*[0-9])?)\.?([eE][-+]?[0-9]{1,3})?(.*)$',
                    ['antes', 'cifra', 'exponente', 'despues'])
           END AS part
    FROM _textos
), signed AS (
    SELECT orden, tipado, part.cifra AS cifra,
           CASE WHEN part.antes = '' AND part.despues = '' THEN '9'
                ELSE regexp_replace(lower(part.antes || '9' || part.despues), 'mx\$|mxn|m\.n\.|pesos|[$ ]', '', 'g')
           END AS forma,
           CASE WHEN forma IN ('9', '+9', '9%', '+9%', '9‰') THEN 1
                WHEN forma IN ('-9', '9-', '(9)', '-9%', '(9%)', '(9)%') THEN -1
           END AS signo,
           -- Shifting the exponent gives the same float as the decimal would; dividing by 100 does not.
           part.exponente || CASE WHEN contains(forma, '%') THEN 'e-2' WHEN contains(forma, '‰') THEN 'e-3' ELSE '' END AS escala
    FROM parts
)
SELECT tipado,
       signo * CASE WHEN regexp_full_match(cifra, '[0-9]*(\.[0-9]+)?') THEN TRY_CAST(cifra || escala AS DOUBLE)
                    WHEN regexp_full_match(cifra, '[1-9][0-9]{0,2}([, ''][0-9]{3})+(\.[0-9]+)?')
                    THEN TRY_CAST(translate(cifra, ', ''', '') || escala AS DOUBLE)
               END + 0.0 AS punto,
       signo * CASE WHEN regexp_full_match(cifra, '([0-9]*|[1-9][0-9]{0,2}([. ''][0-9]{3})+)(,[0-9]+)?')
                    THEN TRY_CAST(translate(cifra, ',. ''', '.') || escala AS DOUBLE)
               END + 0.0 AS coma
FROM signed
ORDER BY orden;
