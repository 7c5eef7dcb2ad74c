-- The date of each amount of a table that has no query in <tipo>/amount_dates: the close.
CREATE OR REPLACE TEMP TABLE _fechas AS SELECT _archivo, _fila, cierre AS fecha FROM {table}, _cierre;
