SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'fecha_nacimiento' AS columna, propia::VARCHAR AS valor,
       mensaje('forma.nacimiento_sustituido') AS causa, NULL::VARCHAR AS remedio
FROM empleados JOIN _rellenos USING (_fila)
WHERE propia IS NOT NULL
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_nacimiento_conyuge', _rellenos.conyuge::VARCHAR,
       mensaje('forma.nacimiento_sustituido'), NULL
FROM empleados JOIN _rellenos USING (_fila)
WHERE _rellenos.conyuge IS NOT NULL
UNION ALL
SELECT 'empleados', _archivo, _fila, 'curp', NULL, mensaje('forma.clave_generica_sin_usar'), NULL
FROM empleados JOIN _rellenos USING (_fila)
WHERE generica;
