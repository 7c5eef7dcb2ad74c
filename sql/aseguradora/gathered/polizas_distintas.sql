-- The policies that are new, are gone, or have other terms than at the last close. The side that lacks one is null.
SELECT _archivo, _fila, poliza, if(now.poliza IS NULL, NULL, now) AS now, if(past.poliza IS NULL, NULL, past) AS past,
       now.seguro <> past.seguro OR now.fecha_emision <> past.fecha_emision OR now.tasa_tecnica <> past.tasa_tecnica
       OR now.factor_incremento <> past.factor_incremento OR now.porcentaje_incapacidad <> past.porcentaje_incapacidad
       OR now.orfandad_sencilla <> past.orfandad_sencilla OR now.base_biometrica <> past.base_biometrica
       OR now.base_oferta IS DISTINCT FROM past.base_oferta OR now.esquema <> past.esquema
       OR now.instituto <> past.instituto AS otros_terminos
FROM (
    SELECT _archivo, _fila, poliza, seguro, fecha_emision, factor_incremento, porcentaje_incapacidad, tasa_tecnica,
           orfandad_sencilla, base_biometrica, base_oferta, esquema, instituto, cuantia_basica, pmg, fecha_cuantia
    FROM polizas
) AS now
FULL JOIN (
    SELECT poliza, seguro, fecha_emision, factor_incremento, porcentaje_incapacidad, tasa_tecnica,
           orfandad_sencilla, base_biometrica, base_oferta, esquema, instituto, cuantia_basica, pmg, fecha_cuantia
    FROM _anterior_polizas
) AS past USING (poliza)
WHERE now.poliza IS NULL OR past.poliza IS NULL OR otros_terminos OR now.cuantia_basica <> past.cuantia_basica
   OR now.pmg <> past.pmg OR now.fecha_cuantia IS DISTINCT FROM past.fecha_cuantia;
