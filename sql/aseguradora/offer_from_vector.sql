-- A vector's federal paper as holdings on offer. Its other issues name no credit group, and no limit could be checked.
INSERT INTO inversiones BY NAME
SELECT tipo_valor, emisora, serie, ceil($monto / precio_sucio) AS titulos, 'vencimiento' AS valuacion,
       'I' AS grupo_credito, 'federal' AS tipo_emisor, false AS corto_plazo, true AS afecto, _archivo, _fila
FROM vector
WHERE precio_sucio > 0 AND valor_nominal > 0 AND fecha_vencimiento > $cierre
    AND (upper(tipo_valor) IN ('BI', 'SP', 'SC', 'MP', 'MC') OR upper(tipo_valor) IN ('S', 'M') AND tasa_cupon > 0)
ORDER BY tipo_valor, emisora, serie;
