WITH serving AS (
    SELECT *, try_cast(antiguedad AS DOUBLE) AS years, coalesce(fecha_reingreso, fecha_ingreso) AS hired,
           coalesce((cierre - fecha_nacimiento) / 365.25, edad) AS age
    FROM empleados, _cierre
    WHERE estatus = 'activo' AND coalesce(fecha_baja > cierre, true)
)
SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'fecha_ingreso' AS columna, NULL AS valor,
       'the date of hire is missing' AS causa, 'Give fecha_ingreso, or antiguedad in years.' AS remedio
FROM serving
WHERE hired IS NULL AND NOT coalesce(years BETWEEN 0 AND 85, false)
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_ingreso', coalesce(hired::VARCHAR, antiguedad),
       'the person would have been hired before age 12', 'Check the dates of birth and of hire.'
FROM serving
WHERE age - coalesce((cierre - hired) / 365.25, years) < 12
UNION ALL
SELECT 'empleados', _archivo, _fila, 'estatus', estatus, 'someone in service is over 97',
       'Check the date of birth, or give the right estatus.'
FROM serving
WHERE age BETWEEN 97 AND 120
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_baja', fecha_baja::VARCHAR, 'the person left before being hired',
       'Clear fecha_baja, or give fecha_reingreso, for someone hired again.'
FROM empleados
WHERE fecha_baja < fecha_ingreso;
