-- Fill what inversiones leaves blank: from vector, from flujos, and from its own other columns.

UPDATE inversiones SET instrumento = tipo_valor || '_' || emisora || '_' || serie WHERE instrumento IS NULL;

-- CETES, and the strips of UDIBONOS and Bonos M. A vendor may print the coupon of the bond that was stripped.
UPDATE inversiones SET tasa_cupon = 0
WHERE tasa_cupon IS NULL AND titulos IS NOT NULL AND upper(tipo_valor) IN ('BI', 'SP', 'SC', 'MP', 'MC');

UPDATE inversiones AS i SET fecha_vencimiento = f.ultima
FROM (SELECT instrumento, max(fecha) AS ultima FROM flujos WHERE monto > 0 GROUP BY ALL) AS f
WHERE f.instrumento = i.instrumento AND i.fecha_vencimiento IS NULL AND i.plazo_dias IS NULL;

UPDATE inversiones AS i SET
    precio_sucio = coalesce(i.precio_sucio, nullif(v.precio_sucio, 0)),
    fecha_vencimiento = coalesce(i.fecha_vencimiento, if(i.plazo_dias IS NULL, v.fecha_vencimiento, NULL)),
    valor_nominal = coalesce(i.valor_nominal, nullif(v.valor_nominal, 0)),
    tasa_cupon = coalesce(i.tasa_cupon, v.tasa_cupon),
    dias_cupon = coalesce(i.dias_cupon, nullif(v.dias, 0)),
    moneda = coalesce(i.moneda, CASE
        WHEN v.clave IN ('MPS', 'MXN', 'MXP', 'MN', 'PESO', 'PESOS') THEN 'MXN'
        WHEN v.clave IN ('UDI', 'UDIS', 'MXV', 'MUD') THEN 'UDI'
        WHEN v.clave IN ('USD', 'EUR', 'GBP', 'JPY', 'CHF', 'CAD') THEN v.clave
    END),
    -- Without the kind of issuer, the government would pass for a sector far over its limit.
    sector = coalesce(i.sector, if(i.tipo_emisor IS NULL, NULL, v.sector))
FROM (
    SELECT *, regexp_extract(upper(moneda), '[A-Z]+') AS clave,
           TRY_CAST(regexp_extract(lower(dias_cupon), '^(?:cada )?([0-9]{1,3})(?:\.0+)?(?: ?d.*)?$', 1) AS INTEGER) AS dias
    FROM vector
) AS v
WHERE upper(v.tipo_valor) = upper(i.tipo_valor) AND upper(v.emisora) = upper(i.emisora) AND upper(v.serie) = upper(i.serie);

UPDATE inversiones SET
    monto = coalesce(monto, round(titulos * precio_sucio, 2)),
    moneda = coalesce(moneda, CASE
        WHEN upper(tipo_valor) IN ('S', 'SP', 'SC') THEN 'UDI'
        WHEN upper(tipo_valor) IN ('M', 'MP', 'MC', 'BI') THEN 'MXN'
    END);

UPDATE inversiones SET indizado = moneda = 'UDI' WHERE indizado IS NULL AND afecto;

UPDATE inversiones SET cupones_12m = 0
WHERE cupones_12m IS NULL AND titulos IS NULL AND NOT EXISTS (FROM flujos WHERE instrumento = inversiones.instrumento);
