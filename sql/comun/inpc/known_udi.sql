-- The built-in days come last, since they hold.
SELECT fecha, udi, 0 AS publicada FROM udi WHERE fecha IS NOT NULL AND udi BETWEEN 1 AND 1000
UNION ALL
SELECT fecha::DATE, udi, 1 FROM _udi_publicada
ORDER BY publicada;
