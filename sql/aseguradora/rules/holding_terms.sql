-- A holding is an amount at a rate, or titles, or its own flows. A column that is blank throughout is named once.
WITH held AS (
    SELECT i.*, coalesce(titulos > 0, false) AS con_titulos, f.instrumento IS NOT NULL AS con_flujos,
           con_flujos OR coalesce(titulos * valor_nominal > 0, false) AS con_pagos
    FROM inversiones AS i LEFT JOIN (SELECT DISTINCT instrumento FROM flujos) AS f ON f.instrumento = i.instrumento
)
SELECT DISTINCT 'inversiones' AS tabla, _archivo AS archivo,
       if((SELECT count(tasa) + count(titulos) = 0 AND count(*) > 1 AND NOT bool_or(con_flujos) FROM held), NULL, _fila) AS fila,
       'tasa' AS columna, NULL AS valor, mensaje('cartera.sin_tasa') AS causa, NULL AS remedio
FROM held
WHERE tasa IS NULL AND titulos IS NULL AND NOT con_flujos AND afecto
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'valor_nominal', NULL, mensaje('cartera.sin_valor_nominal'), NULL
FROM held
WHERE tasa IS NULL AND con_titulos AND NOT con_pagos AND afecto
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'titulos', '0', mensaje('cartera.sin_tasa'), NULL
FROM held
WHERE tasa IS NULL AND titulos = 0 AND monto > 0 AND NOT con_flujos AND afecto
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'precio_sucio', NULL, mensaje('cartera.sin_precio'), NULL
FROM held
WHERE monto IS NULL AND titulos IS NOT NULL
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'moneda', NULL, mensaje('cartera.sin_moneda'), NULL
FROM held
WHERE con_pagos AND moneda IS NULL AND afecto
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'tipo_cambio', NULL, mensaje('cartera.sin_tipo_de_cambio'), NULL
FROM held
WHERE con_pagos AND moneda NOT IN ('MXN', 'UDI') AND tipo_cambio IS NULL AND afecto
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'tasa_cupon', tasa_cupon::VARCHAR, mensaje('cartera.cupon_de_cupon_cero'), NULL
FROM held
WHERE con_titulos AND tasa_cupon > 0 AND upper(tipo_valor) IN ('BI', 'SP', 'SC', 'MP', 'MC')
UNION ALL
SELECT 'inversiones', i._archivo, i._fila, 'dias_cupon', v.dias_cupon, mensaje('cartera.frecuencia_ilegible'), NULL
FROM held AS i
JOIN vector AS v
    ON upper(v.tipo_valor) = upper(i.tipo_valor) AND upper(v.emisora) = upper(i.emisora) AND upper(v.serie) = upper(i.serie)
WHERE con_titulos AND NOT con_flujos AND afecto AND i.tasa_cupon > 0 AND i.dias_cupon IS NULL
    AND v.dias_cupon IS NOT NULL AND lower(v.dias_cupon) NOT LIKE '%semestr%';
