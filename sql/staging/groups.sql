-- The rows of _problemas or _hallazgos by file, column and cause, each group with its first rows.
SELECT archivo, columna, causa, count(*) AS cuantos,
       min({'fila': fila, 'valor': valor, 'remedio': remedio}, 3) AS primeros
FROM query_table($tabla)
GROUP BY archivo, columna, causa
ORDER BY archivo NULLS FIRST, min(fila) NULLS FIRST, columna, causa;
