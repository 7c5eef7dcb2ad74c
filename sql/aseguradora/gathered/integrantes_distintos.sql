-- The members of the last close who are gone, and so have no _fila, or are now described otherwise.
SELECT _archivo, _fila, poliza, integrante, past.fecha_baja AS baja_anterior,
       struct_pack(now.fecha_nacimiento, now.sexo, now.parentesco, now.invalido, now.ayuda_asistencial) AS now,
       struct_pack(past.fecha_nacimiento, past.sexo, past.parentesco, past.invalido, past.ayuda_asistencial) AS past
FROM _anterior_integrantes AS past
LEFT JOIN integrantes AS now USING (poliza, integrante)
WHERE _fila IS NULL OR now.fecha_nacimiento <> past.fecha_nacimiento OR now.sexo <> past.sexo
   OR now.parentesco <> past.parentesco OR now.invalido <> past.invalido
   OR now.ayuda_asistencial <> past.ayuda_asistencial;
