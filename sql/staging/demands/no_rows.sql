SELECT $tabla AS tabla, $tabla AS archivo, NULL AS fila, NULL AS columna, NULL AS valor,
       mensaje('lectura.tabla_sin_filas') AS causa, NULL AS remedio
WHERE NOT EXISTS (FROM {table});
