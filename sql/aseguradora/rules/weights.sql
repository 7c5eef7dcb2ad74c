-- Weights run from year 1 with no gaps.
SELECT 'ponderadores' AS tabla, _archivo AS archivo, _fila AS fila, 'k' AS columna, k::VARCHAR AS valor,
       mensaje('aseguradora.ponderador_faltante') AS causa, NULL AS remedio
FROM ponderadores
QUALIFY k > lag(k, 1, 0) OVER (ORDER BY k) + 1 AND bool_and(k IS NOT NULL) OVER ();
