SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'salario_diario' AS columna, NULL AS valor,
       mensaje('patron.activo_sin_salario') AS causa, NULL::VARCHAR AS remedio
FROM empleados, _cierre
WHERE estatus = 'activo' AND coalesce(fecha_baja > cierre, true)
  AND coalesce(greatest(salario_diario, salario_mensual, salario_anual, salario_integrado_diario, salario_integrado_mensual), 0) = 0
UNION ALL
SELECT 'empleados', _archivo, _fila, 'estatus', estatus, mensaje('patron.pension_sin_estatus'), NULL
FROM empleados
WHERE estatus IN ('activo', 'baja') AND greatest(pension_mensual, pension_anual) > 0;
