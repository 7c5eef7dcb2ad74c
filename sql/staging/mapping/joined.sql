-- The cells of several columns as one text, with $separador between those that are filled.
SELECT coalesce(list_aggregate(list_transform([{parts}], lambda parte: nullif(ltrim(parte, chr(1)), '')), 'string_agg', $separador), '')
       AS texto
FROM _entrante
ORDER BY orden;
