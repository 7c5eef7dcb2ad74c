SELECT DISTINCT archivo, fila, columna, valor, causa, remedio, tabla, encabezado
FROM ubicados('_problemas')
ORDER BY archivo NULLS FIRST, fila NULLS FIRST, columna, causa, valor, remedio, tabla, encabezado;
