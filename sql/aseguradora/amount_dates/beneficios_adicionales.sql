-- A benefit is in pesos of its policy's date. An increment is a fraction, and no amount.
CREATE OR REPLACE TEMP TABLE _fechas AS
SELECT own._archivo, own._fila, min(coalesce(fecha_cuantia, fecha_emision)) AS fecha
FROM beneficios_adicionales AS own JOIN polizas USING (poliza)
WHERE tipo <> 'incremento'
GROUP BY ALL;
