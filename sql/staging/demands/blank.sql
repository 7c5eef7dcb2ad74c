SELECT $tabla AS tabla, _archivo AS archivo, _fila AS fila, $columna AS columna, NULL AS valor,
       mensaje('lectura.celda_vacia') AS causa, NULL AS remedio
FROM {table}
WHERE {column} IS NULL;
