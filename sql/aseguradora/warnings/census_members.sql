-- What should not change about a member from one close to the next.
WITH changed AS (
    SELECT now._archivo, now._fila, poliza, unnest([
               ['fecha_nacimiento', mensaje('aseguradora.nacimiento_cambiado'),
                now.fecha_nacimiento::VARCHAR, past.fecha_nacimiento::VARCHAR],
               ['sexo', mensaje('aseguradora.sexo_cambiado'), now.sexo, past.sexo],
               ['invalido', mensaje('aseguradora.dato_cambiado'),
                if(now.invalido, 'si', 'no'), if(past.invalido, 'si', 'no')],
               ['ayuda_asistencial', mensaje('aseguradora.dato_cambiado'),
                now.ayuda_asistencial::VARCHAR, past.ayuda_asistencial::VARCHAR],
               ['parentesco', mensaje('aseguradora.parentesco_cambiado'), now.parentesco, past.parentesco]]) AS item
    FROM integrantes AS now
    JOIN _anterior_integrantes AS past USING (poliza, integrante)
    WHERE now.fecha_nacimiento <> past.fecha_nacimiento OR now.sexo <> past.sexo OR now.parentesco <> past.parentesco
       OR now.invalido <> past.invalido OR now.ayuda_asistencial <> past.ayuda_asistencial
)
SELECT 'integrantes' AS tabla, _archivo AS archivo, _fila AS fila, item[1] AS columna, item[3] AS valor,
       item[2] AS causa,
       mensaje('aseguradora.valor_anterior', {'poliza': poliza, 'valor': item[4]}) AS remedio
FROM changed
WHERE item[3] <> item[4];
