-- Terms that disagree with one another, or that are not used. Each row names its holding.
WITH held AS (FROM inversiones WHERE afecto), regular AS (FROM held ANTI JOIN flujos USING (instrumento))
SELECT 'inversiones' AS tabla, _archivo AS archivo, _fila AS fila, 'monto' AS columna, instrumento AS valor,
       mensaje('cartera.monto_no_coincide') AS causa,
       mensaje('cartera.revise_monto', {'calculado': titulos * precio_sucio, 'monto': monto}) AS remedio
FROM held
WHERE abs(monto - titulos * precio_sucio) > greatest(1, 0.001 * monto)
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'valor_nominal', instrumento, mensaje('cartera.titulos_sin_uso'), NULL
FROM regular
WHERE titulos > 0 AND coalesce(valor_nominal, 0) = 0
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'titulos', instrumento, mensaje('cartera.cupon_sin_titulos'), NULL
FROM regular
WHERE coalesce(titulos, 0) = 0 AND tasa_cupon > 0 AND monto > 0
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'tasa_cupon', instrumento, mensaje('cartera.cupon_en_blanco'), NULL
FROM regular
WHERE titulos * valor_nominal > 0 AND tasa_cupon IS NULL
UNION ALL
SELECT 'inversiones', i._archivo, i._fila, 'valor_nominal', instrumento, mensaje('cartera.nominal_amortizado'), NULL
FROM regular AS i
JOIN vector AS v
    ON upper(v.tipo_valor) = upper(i.tipo_valor) AND upper(v.emisora) = upper(i.emisora) AND upper(v.serie) = upper(i.serie)
WHERE titulos > 0 AND v.valor_nominal_actualizado BETWEEN 1e-9 AND 0.9999 * i.valor_nominal;
