-- The work of valuing a family grows with the square of its size. No real one comes near this limit.
SELECT 'integrantes' AS tabla, min(_archivo) AS archivo, min(_fila) AS fila, 'poliza' AS columna, poliza AS valor,
       'the policy has more than 200 members, which is the limit' AS causa,
       'Check that the policy number was not copied down the column.' AS remedio
FROM integrantes
WHERE poliza IS NOT NULL
GROUP BY poliza
HAVING count(*) > 200;
