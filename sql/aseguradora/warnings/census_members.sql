-- What should not change about a member from one close to the next.
WITH changed AS (
    SELECT _archivo, _fila, poliza, unnest([
               ['fecha_nacimiento', mensaje('aseguradora.nacimiento_cambiado'),
                now.fecha_nacimiento::VARCHAR, past.fecha_nacimiento::VARCHAR],
               ['sexo', mensaje('aseguradora.sexo_cambiado'), now.sexo, past.sexo],
               ['invalido', mensaje('aseguradora.dato_cambiado'),
                if(now.invalido, 'si', 'no'), if(past.invalido, 'si', 'no')],
               ['ayuda_asistencial', mensaje('aseguradora.dato_cambiado'),
                now.ayuda_asistencial::VARCHAR, past.ayuda_asistencial::VARCHAR],
               ['parentesco', mensaje('aseguradora.parentesco_cambiado'), now.parentesco, past.parentesco]]) AS item
    FROM _integrantes_distintos
    WHERE _fila IS NOT NULL
)
SELECT 'integrantes' AS tabla, _archivo AS archivo, _fila AS fila, item[1] AS columna, item[3] AS valor,
       item[2] AS causa,
       mensaje('aseguradora.valor_anterior', {'poliza': poliza, 'valor': item[4]}) AS remedio
FROM changed
WHERE item[3] <> item[4];
