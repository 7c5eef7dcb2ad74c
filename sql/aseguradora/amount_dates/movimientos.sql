-- A month's flows, at its last day.
CREATE OR REPLACE TEMP TABLE _fechas AS SELECT _archivo, _fila, mes AS fecha FROM movimientos;
