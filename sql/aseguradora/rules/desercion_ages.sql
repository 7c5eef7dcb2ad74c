SELECT 'desercion' AS tabla, _archivo AS archivo, _fila AS fila, 'edad' AS columna, edad AS valor,
       'the table skips ages before this one' AS causa,
       'The age before it is ' || lag(edad) OVER ages || '. Give every age.' AS remedio
FROM desercion
WINDOW ages AS (PARTITION BY _archivo ORDER BY edad)
QUALIFY edad - lag(edad) OVER ages > 1 AND bool_and(edad IS NOT NULL) OVER (PARTITION BY _archivo);
