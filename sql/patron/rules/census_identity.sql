WITH valued AS (
    SELECT empleados.*, cierre, generica, propia FROM empleados LEFT JOIN _rellenos USING (_fila), _cierre
    WHERE estatus <> 'baja' AND NOT (estatus = 'activo' AND coalesce(fecha_baja <= cierre, false))
)
SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'sexo' AS columna, NULL AS valor,
       if(generica, mensaje('forma.clave_generica'), mensaje('patron.falta_sexo')) AS causa, NULL::VARCHAR AS remedio
FROM valued
WHERE sexo IS NULL
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_nacimiento', propia::VARCHAR,
       CASE WHEN propia IS NOT NULL THEN mensaje('forma.nacimiento_de_relleno')
            WHEN generica THEN mensaje('forma.clave_generica')
            ELSE mensaje('patron.falta_nacimiento')
       END, NULL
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
