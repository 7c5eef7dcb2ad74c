-- An amount with no date at all has been refused for that.
INSERT INTO _rechazos
SELECT $tabla, _archivo, _fila, $columna, factor.fecha::VARCHAR, mensaje('mapeo.monto_sin_udi'), NULL
FROM {table} AS own JOIN _factores AS factor USING (_fila)
WHERE _archivo = $archivo AND own.{column} <> 0 AND factor.fecha IS NOT NULL AND factor.udi IS NULL;
