-- Policies and reserves by every trait that the report groups them by. An older version has no tipo_pension.
SELECT
    polizas.esquema, reservas.instituto, seguro, base, tipo_pension,
    min(tasa) AS tasa_minima, max(tasa) AS tasa_maxima, count(*) AS polizas, sum(rmp) AS rmp, sum(rrc) AS rrc
FROM (FROM reserva_poliza UNION ALL BY NAME SELECT NULL::VARCHAR AS tipo_pension WHERE false) AS reservas
JOIN polizas USING (poliza)
GROUP BY ALL
ORDER BY ALL;
