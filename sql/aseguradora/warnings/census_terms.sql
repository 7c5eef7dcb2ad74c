-- Terms that should not move between quarters. An optional column that is left out falls back on its default,
-- and shows up here.
WITH paired AS (
    SELECT _archivo, _fila, poliza, unnest([
        {name: 'seguro', now: now.seguro, past: past.seguro},
        {name: 'fecha_emision', now: now.fecha_emision::VARCHAR, past: past.fecha_emision::VARCHAR},
        {name: 'factor_incremento', now: now.factor_incremento::VARCHAR, past: past.factor_incremento::VARCHAR},
        {name: 'porcentaje_incapacidad', now: now.porcentaje_incapacidad::VARCHAR, past: past.porcentaje_incapacidad::VARCHAR},
        {name: 'tasa_tecnica', now: now.tasa_tecnica::VARCHAR, past: past.tasa_tecnica::VARCHAR},
        {name: 'orfandad_sencilla', now: now.orfandad_sencilla::VARCHAR, past: past.orfandad_sencilla::VARCHAR},
        {name: 'base_biometrica', now: now.base_biometrica, past: past.base_biometrica},
        {name: 'base_oferta', now: coalesce(now.base_oferta, ''), past: coalesce(past.base_oferta, '')},
        {name: 'esquema', now: now.esquema, past: past.esquema},
        {name: 'instituto', now: now.instituto, past: past.instituto}
    ]) AS term
    FROM _polizas_distintas
    WHERE otros_terminos AND now IS NOT NULL AND past IS NOT NULL
)
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, term.name AS columna, term.now AS valor,
       mensaje('aseguradora.dato_cambiado') AS causa,
       mensaje('aseguradora.valor_anterior', {'poliza': poliza, 'valor': term.past}) AS remedio
FROM paired
WHERE term.now <> term.past;
