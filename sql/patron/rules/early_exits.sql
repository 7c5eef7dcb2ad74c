-- Someone who "left" before they could have been hired would not be valued. Such a date is most often a stand-in.
SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'fecha_baja' AS columna, fecha_baja::VARCHAR AS valor,
       mensaje('forma.baja_antes_de_ingresar') AS causa, NULL::VARCHAR AS remedio
FROM empleados, _cierre, _lectura
WHERE de_tabla = 'empleados' AND NOT como_antes AND NOT bajas_previas AND NOT list_contains(fechas_reales, fecha_baja)
  AND estatus <> 'baja' AND estatus <> 'beneficiario' AND fecha_ingreso IS NULL
  AND ((cierre - fecha_baja) / 365.25 > coalesce((cierre - fecha_nacimiento) / 365.25, edad) - 12
       OR (estatus = 'activo' AND causa_baja IS NULL AND (cierre - fecha_baja) / 365.25 > try_cast(antiguedad AS DOUBLE) + 1));
