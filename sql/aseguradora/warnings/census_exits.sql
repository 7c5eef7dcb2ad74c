-- Whoever was in force at the last close should still be in the census, with a fecha_baja if they left.
WITH gone AS (
    SELECT poliza, integrante, poliza IN (SELECT poliza FROM polizas) AS policy_stays
    FROM (SELECT * FROM _anterior_integrantes WHERE coalesce(fecha_baja > (SELECT apertura FROM _cierre), true))
    ANTI JOIN integrantes USING (poliza, integrante)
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
