-- An identifier that is new, beside one that is gone and is the same number: one of them is padded, as by a cell's format.
WITH joined AS (
    SELECT _archivo, _fila, empleado, ltrim(regexp_replace(empleado, '[^0-9]', '', 'g'), '0') AS bare
    FROM empleados ANTI JOIN _anterior_empleados USING (empleado)
), gone AS (
    SELECT empleado AS past, ltrim(regexp_replace(empleado, '[^0-9]', '', 'g'), '0') AS bare
    FROM _anterior_empleados ANTI JOIN empleados USING (empleado)
), pairs AS (
    SELECT _archivo, _fila, empleado, past FROM joined JOIN gone ON joined.bare = past
    UNION
    SELECT _archivo, _fila, empleado, past FROM joined JOIN gone ON empleado = gone.bare
)
SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'empleado' AS columna, empleado AS valor,
       mensaje('archivo.identificador_con_otros_ceros') AS causa,
       mensaje('archivo.identificador_anterior', {'identificador': past}) AS remedio
FROM pairs;
