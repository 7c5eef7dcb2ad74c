-- The UDI at the date of each amount that is stated in UDIS. The published series goes before the feed's.
CREATE OR REPLACE TEMP TABLE _factores AS
SELECT _fila, fecha, coalesce(published.udi, own.udi) AS udi
FROM _fechas
LEFT JOIN (SELECT fecha::DATE AS fecha, udi FROM _udi_publicada) AS published USING (fecha)
LEFT JOIN (SELECT fecha, min(udi) AS udi FROM udi GROUP BY fecha) AS own USING (fecha)
WHERE _archivo = $archivo AND list_contains($grupos::BIGINT[], _fila >> 32);
