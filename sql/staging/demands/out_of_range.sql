-- A bound that is null refuses nothing.
SELECT $tabla AS tabla, _archivo AS archivo, _fila AS fila, $columna AS columna,
       regexp_replace({column}::VARCHAR, '\.0$', '') AS valor,
       if({column} < $minimo, $por_debajo, $por_encima) AS causa, $remedio AS remedio
FROM {table}
WHERE {column} < $minimo OR {column} > $maximo;
