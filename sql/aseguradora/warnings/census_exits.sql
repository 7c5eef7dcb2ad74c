-- Whoever was in force at the last close should still be in the census, with a fecha_baja if they left.
WITH gone AS (
    SELECT poliza, integrante, poliza NOT IN (SELECT poliza FROM _polizas_distintas WHERE now IS NULL) AS policy_stays
    FROM _integrantes_distintos
    WHERE _fila IS NULL AND coalesce(baja_anterior > (SELECT apertura FROM _cierre), true)
)
SELECT DISTINCT 'polizas' AS tabla, (SELECT min(_archivo) FROM polizas) AS archivo, NULL AS fila, 'poliza' AS columna,
       poliza AS valor, mensaje('aseguradora.poliza_desaparecida') AS causa, NULL AS remedio
FROM gone
WHERE NOT policy_stays
UNION ALL
SELECT 'integrantes', (SELECT min(_archivo) FROM integrantes), NULL, 'integrante', poliza || ' / ' || integrante,
       mensaje('aseguradora.integrante_desaparecido'), NULL
FROM gone
WHERE policy_stays;
