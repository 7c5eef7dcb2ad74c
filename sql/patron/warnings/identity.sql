-- A key with a wrong check digit is still used: payroll files have many, and the dates in them are mostly right.
WITH checked AS (
    SELECT empleados._archivo, empleados._fila, empleados.sexo, fecha_nacimiento, nacimiento, _claves.sexo AS coded,
           _claves.curp, _claves.rfc, curp_legible, rfc_legible,
           list_sum([(strpos('0123456789ABCDEFGHIJKLMNÑOPQRSTUVWXYZ', _claves.curp[i]) - 1) * (19 - i) FOR i IN range(1, 18)]) AS curp_sum,
           list_sum([(strpos('0123456789ABCDEFGHIJKLMN&OPQRSTUVWXYZ Ñ', _claves.rfc[i]) - 1) * (14 - i) FOR i IN range(1, 13)]) AS rfc_sum
    FROM empleados JOIN _claves USING (_fila)
)
SELECT 'empleados' AS tabla, _archivo AS archivo, _fila AS fila, 'curp' AS columna, NULL AS valor,
       mensaje('patron.curp_invalida') AS causa, NULL::VARCHAR AS remedio
FROM checked
WHERE NOT curp_legible OR curp[18] <> ((10 - curp_sum % 10) % 10)::VARCHAR
UNION ALL
SELECT 'empleados', _archivo, _fila, 'rfc', NULL, mensaje('patron.rfc_invalido'), NULL
FROM checked
WHERE NOT rfc_legible OR (length(rfc) = 13 AND rfc[13] <> '0A987654321'[(rfc_sum % 11 + 1)::INTEGER])
UNION ALL
SELECT 'empleados', _archivo, _fila, 'fecha_nacimiento', fecha_nacimiento::VARCHAR,
       mensaje('patron.clave_no_coincide'), NULL
FROM checked
WHERE strftime(fecha_nacimiento, '%y%m%d') <> strftime(nacimiento, '%y%m%d') OR sexo <> coded;
