CREATE OR REPLACE TEMP TABLE _fechas AS SELECT _archivo, _fila, coalesce(fecha, cierre) AS fecha FROM movimientos, _cierre;
