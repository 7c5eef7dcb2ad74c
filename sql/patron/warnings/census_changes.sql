WITH pairs AS (
    SELECT empleado, now._archivo, now._fila, now.sexo <> old.sexo OR now.fecha_nacimiento <> old.fecha_nacimiento AS reborn,
           now.fecha_ingreso <> old.fecha_ingreso AS rehired,
           (now.fecha_nacimiento IS NULL AND now.edad = old.edad)
               OR (now.fecha_ingreso IS NULL AND now.antiguedad = old.antiguedad) AS ageless,
           now.estatus = 'activo' AND coalesce(now.fecha_baja > cierre, true) AS serving,
           (old.estatus <> 'activo' OR old.fecha_baja <= apertura) AND now.fecha_reingreso IS NULL AS had_left,
           coalesce(nullif(now.salario_anual, 0) / 12, nullif(now.salario_mensual, 0), now.salario_diario * dias_mes)
               / coalesce(nullif(old.salario_anual, 0) / 12, nullif(old.salario_mensual, 0), nullif(old.salario_diario, 0) * dias_mes)
               AS raise
    FROM empleados AS now JOIN _anterior_empleados AS old USING (empleado), _cierre
)
SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'empleado' AS columna, empleado AS valor,
       mensaje('patron.datos_personales_cambiaron') AS causa, NULL::VARCHAR AS remedio
FROM pairs
WHERE reborn OR rehired
UNION ALL
SELECT 'empleados', _archivo, _fila, 'empleado', empleado, mensaje('patron.edad_sin_actualizar'), NULL
FROM pairs
WHERE ageless AND serving
UNION ALL
SELECT 'empleados', _archivo, _fila, 'empleado', empleado, mensaje('patron.reingreso_sin_fecha'), NULL
FROM pairs
WHERE had_left AND serving AND rehired IS NOT true
UNION ALL
SELECT 'empleados', _archivo, _fila, 'empleado', empleado, mensaje('patron.salto_de_salario'), NULL
FROM pairs
WHERE raise NOT BETWEEN 0.8 AND 1.5 AND raise > 0
UNION ALL
SELECT 'empleados', (SELECT min(_archivo) FROM empleados), NULL, 'empleado', empleado,
       mensaje('patron.empleado_desaparecido'), NULL
FROM (SELECT * FROM _anterior_empleados WHERE estatus <> 'baja' AND (estatus <> 'activo' OR fecha_baja IS NULL))
ANTI JOIN empleados USING (empleado)
WHERE EXISTS (FROM empleados);
