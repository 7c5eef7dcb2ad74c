CREATE OR REPLACE TEMP TABLE _fechas AS SELECT _archivo, _fila, fecha_vencimiento AS fecha FROM pagos_pendientes;
