-- What should not change about a member from one close to the next.
WITH changed AS (
    SELECT now._archivo, now._fila, poliza, unnest([
               ['fecha_nacimiento', 'the date of birth', now.fecha_nacimiento::VARCHAR, past.fecha_nacimiento::VARCHAR],
               ['sexo', 'the sex', now.sexo, past.sexo],
               ['invalido', 'it', if(now.invalido, 'si', 'no'), if(past.invalido, 'si', 'no')],
               ['ayuda_asistencial', 'it', now.ayuda_asistencial::VARCHAR, past.ayuda_asistencial::VARCHAR],
               ['parentesco', 'the role', now.parentesco, past.parentesco]]) AS item
    FROM integrantes AS now
    JOIN _anterior_integrantes AS past USING (poliza, integrante)
    WHERE now.fecha_nacimiento <> past.fecha_nacimiento OR now.sexo <> past.sexo OR now.parentesco <> past.parentesco
       OR now.invalido <> past.invalido OR now.ayuda_asistencial <> past.ayuda_asistencial
)
SELECT 'integrantes' AS tabla, _archivo AS archivo, _fila AS fila, item[1] AS columna, item[3] AS valor,
       item[2] || ' has changed since the last close' AS causa,
       'In policy ' || poliza || ' it was ' || item[4] || '.' AS remedio
FROM changed
WHERE item[3] <> item[4];
