WITH valued AS (
    SELECT * FROM empleados, _cierre WHERE estatus <> 'baja' AND NOT (estatus = 'activo' AND coalesce(fecha_baja <= cierre, false))
)
SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'sexo' AS columna, NULL AS valor,
       'the sex is missing' AS causa, 'Give sexo or a full curp.' AS remedio
FROM valued
WHERE sexo IS NULL
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_nacimiento', NULL, 'the date of birth is missing',
       'Give fecha_nacimiento, a full curp or rfc, or edad.'
FROM valued
WHERE fecha_nacimiento IS NULL AND edad IS NULL
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_nacimiento', fecha_nacimiento::VARCHAR,
       'the person is not yet born, or is over 120', 'Correct the date.'
FROM valued
WHERE fecha_nacimiento > cierre OR fecha_nacimiento < cierre - INTERVAL 120 YEAR
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_nacimiento_conyuge', fecha_nacimiento_conyuge::VARCHAR,
       'the spouse is not yet born, or is over 120', 'Correct the date.'
FROM valued
WHERE fecha_nacimiento_conyuge > cierre OR fecha_nacimiento_conyuge < cierre - INTERVAL 120 YEAR;
