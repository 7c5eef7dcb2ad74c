-- Each published reserve beside the sum of its policies. The rme has rows only once it runs off.
SELECT concepto, valor AS resultado, coalesce(suma, 0) AS suma
FROM resultados
JOIN (
    SELECT 'rmp' AS concepto, sum(rmp_titular + rmp_sobrevivencia) AS suma FROM reserva_poliza
    UNION ALL SELECT 'rrc', sum(rrc) FROM reserva_poliza
    UNION ALL SELECT 'rme', sum(rme) FROM rme_poliza HAVING count(*) > 0
) USING (concepto);
