SELECT 'desercion' AS tabla, _archivo AS archivo, _fila AS fila, 'edad' AS columna, edad AS valor,
       mensaje('aseguradora.desercion_salta_edades') AS causa,
       mensaje('aseguradora.indique_cada_edad', {'edad': lag(edad) OVER ages}) AS remedio
FROM desercion
WINDOW ages AS (PARTITION BY _archivo ORDER BY edad)
QUALIFY edad - lag(edad) OVER ages > 1 AND bool_and(edad IS NOT NULL) OVER (PARTITION BY _archivo);
