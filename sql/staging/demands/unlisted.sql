SELECT $tabla AS tabla, _archivo AS archivo, _fila AS fila, $columna AS columna, {column} AS valor,
       mensaje('lectura.valor_no_admitido', {'valores': $valores::VARCHAR[]}) AS causa, NULL AS remedio
FROM {table}
WHERE NOT list_contains($valores::VARCHAR[], {column});
