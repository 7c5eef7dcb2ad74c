WITH valued AS (
    SELECT * FROM empleados, _cierre WHERE estatus <> 'baja' AND NOT (estatus = 'activo' AND coalesce(fecha_baja <= cierre, false))
)
SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'sexo' AS columna, NULL AS valor,
       mensaje('patron.falta_sexo') AS causa, NULL::VARCHAR AS remedio
FROM valued
WHERE sexo IS NULL
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_nacimiento', NULL, mensaje('patron.falta_nacimiento'), NULL
FROM valued
WHERE fecha_nacimiento IS NULL AND edad IS NULL
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_nacimiento', fecha_nacimiento::VARCHAR,
       mensaje('patron.nacimiento_imposible'), NULL
FROM valued
WHERE fecha_nacimiento > cierre OR fecha_nacimiento < cierre - INTERVAL 120 YEAR
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_nacimiento_conyuge', fecha_nacimiento_conyuge::VARCHAR,
       mensaje('patron.nacimiento_de_conyuge_imposible'), NULL
FROM valued
WHERE fecha_nacimiento_conyuge > cierre OR fecha_nacimiento_conyuge < cierre - INTERVAL 120 YEAR;
