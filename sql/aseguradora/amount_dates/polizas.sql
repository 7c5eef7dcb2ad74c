-- A policy's amounts are in pesos of its fecha_cuantia, but for its share of an opening balance.
CREATE OR REPLACE TEMP TABLE _fechas AS
SELECT _archivo, _fila, if(getvariable('columna') = 'rme', apertura, coalesce(fecha_cuantia, fecha_emision)) AS fecha
FROM polizas, _cierre;
