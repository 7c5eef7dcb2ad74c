WITH serving AS (
    SELECT *, coalesce(nullif(salario_anual, 0) / 12 / dias_mes, nullif(salario_mensual, 0) / dias_mes, nullif(salario_diario, 0)) AS daily,
           coalesce(nullif(salario_integrado_mensual, 0) / dias_mes, nullif(salario_integrado_diario, 0)) AS integrated
    FROM empleados, _cierre
    WHERE estatus = 'activo' AND coalesce(fecha_baja > cierre, true)
)
SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'fecha_ingreso' AS columna, fecha_ingreso::VARCHAR AS valor,
       mensaje('patron.ingreso_tras_el_cierre') AS causa, NULL::VARCHAR AS remedio
FROM serving
WHERE coalesce(fecha_reingreso, fecha_ingreso) > cierre
UNION ALL
SELECT 'empleados', _archivo, _fila, 'salario_diario', printf('%.2f', daily), mensaje('patron.salario_bajo_el_minimo'), NULL
FROM serving
WHERE daily < 0.98 * if(zona = 'frontera', greatest(salario_frontera, salario_minimo), salario_minimo)
UNION ALL
SELECT 'empleados', _archivo, _fila, 'salario_diario', salario_diario::VARCHAR, mensaje('patron.salarios_no_coinciden'), NULL
FROM serving
WHERE abs(salario_diario * dias_mes / nullif(salario_mensual, 0) - 1) > 0.05 AND salario_diario > 0
UNION ALL
SELECT 'empleados', _archivo, _fila, 'salario_integrado_diario', printf('%.2f', integrated),
       mensaje('patron.salario_integrado_dudoso'), NULL
FROM serving
WHERE integrated NOT BETWEEN 0.98 * daily AND 5 * daily
  -- A pay at the IMSS cap has a warning of its own.
  AND NOT (integrated < daily AND list_bool_or([abs(integrated - tope) <= 0.5 FOR tope IN topes_imss]))
UNION ALL
SELECT 'empleados', min(_archivo), NULL, 'salario_diario', printf('%.2f', median(daily)),
       mensaje('patron.salarios_muy_altos'), NULL
FROM serving
HAVING median(daily) > 20 * min(salario_minimo) AND (count(*) >= 5 OR min(salario_diario) > 20 * min(salario_minimo))
UNION ALL
-- Only a payroll that marks its leavers can be said to mark someone as in service.
SELECT 'empleados', _archivo, _fila, 'fecha_baja', fecha_baja::VARCHAR, mensaje('patron.activo_con_baja'), NULL
FROM empleados, _cierre
WHERE estatus = 'activo' AND fecha_baja <= cierre AND EXISTS (FROM empleados WHERE estatus = 'baja')
UNION ALL
SELECT 'empleados', _archivo, _fila, 'pension_mensual', estatus, mensaje('patron.inactivo_sin_pension'), NULL
FROM empleados
WHERE estatus NOT IN ('activo', 'baja') AND coalesce(greatest(pension_mensual, pension_anual), 0) = 0;
