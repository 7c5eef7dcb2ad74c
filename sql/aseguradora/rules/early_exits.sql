-- A member who "left" before the policy was issued would never count. With no cause, such a date is most often a stand-in.
SELECT 'integrantes' AS tabla, i._archivo AS archivo, i._fila AS fila, 'fecha_baja' AS columna, fecha_baja::VARCHAR AS valor,
       mensaje('forma.baja_antes_de_ingresar') AS causa, NULL AS remedio
FROM integrantes AS i JOIN polizas USING (poliza), _lectura
WHERE fecha_baja < fecha_emision AND fecha_baja >= fecha_nacimiento AND fecha_alta IS NULL AND causa_baja IS NULL
  AND de_tabla = 'integrantes' AND NOT como_antes AND NOT bajas_previas AND NOT list_contains(fechas_reales, fecha_baja);
