WITH serving AS (
    SELECT *, try_cast(antiguedad AS DOUBLE) AS years, coalesce(fecha_reingreso, fecha_ingreso) AS hired,
           coalesce((cierre - fecha_nacimiento) / 365.25, edad) AS age
    FROM empleados, _cierre
    WHERE estatus = 'activo' AND coalesce(fecha_baja > cierre, true)
)
SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, if(antiguedad IS NULL, 'fecha_ingreso', 'antiguedad') AS columna,
       antiguedad AS valor,
       if(antiguedad IS NULL, mensaje('patron.falta_ingreso'), mensaje('forma.antiguedad_ilegible')) AS causa, NULL::VARCHAR AS remedio
FROM serving
WHERE hired IS NULL AND NOT coalesce(years BETWEEN 0 AND 85, false)
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_ingreso', coalesce(hired::VARCHAR, antiguedad),
       mensaje('patron.ingreso_antes_de_los_doce'), NULL
FROM serving
WHERE age - coalesce((cierre - hired) / 365.25, years) < 12
UNION ALL
SELECT 'empleados', _archivo, _fila, 'estatus', estatus, mensaje('patron.activo_de_edad_excesiva'), NULL
FROM serving
WHERE age BETWEEN 97 AND 120
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_baja', fecha_baja::VARCHAR, mensaje('patron.baja_antes_del_ingreso'), NULL
FROM empleados
WHERE fecha_baja < fecha_ingreso;
