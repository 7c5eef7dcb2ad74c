-- The fortnights that are fit to use, each with the index of the one before. The others are refused anyway.
WITH sound AS (
    SELECT _archivo, _fila, mes, quincena, inpc, 24 * year(mes) + 2 * month(mes) + quincena AS n
    FROM inpc
    WHERE year(mes) BETWEEN 1880 AND 2200 AND quincena IN (1, 2) AND inpc BETWEEN 1 AND 10000
    QUALIFY count(*) OVER (PARTITION BY mes, quincena) = 1
)
SELECT now._archivo, now._fila, now.mes, now.quincena, now.inpc, past.inpc AS anterior
FROM sound AS now
JOIN sound AS past ON past.n = now.n - 1
ORDER BY now.n;
