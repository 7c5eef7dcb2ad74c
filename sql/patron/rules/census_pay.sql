SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'salario_diario' AS columna, NULL AS valor,
       'someone in service has no pay' AS causa,
       'Give salario_diario, salario_mensual or salario_anual; another header can be named under columnas in cierre.yaml.' AS remedio
FROM empleados, _cierre
WHERE estatus = 'activo' AND coalesce(fecha_baja > cierre, true)
  AND coalesce(greatest(salario_diario, salario_mensual, salario_anual, salario_integrado_diario, salario_integrado_mensual), 0) = 0
UNION ALL
SELECT 'empleados', _archivo, _fila, 'estatus', estatus, 'someone with a pension is not marked as having left',
       'Write jubilado, diferido, invalido or beneficiario, or clear the pension.'
FROM empleados
WHERE estatus IN ('activo', 'baja') AND greatest(pension_mensual, pension_anual) > 0;
