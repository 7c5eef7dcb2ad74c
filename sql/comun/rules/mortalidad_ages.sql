SELECT 'mortalidad' AS tabla, _archivo AS archivo, _fila AS fila, 'edad' AS columna, edad AS valor,
       mensaje('lectura.faltan_edades') AS causa,
       mensaje('lectura.indique_cada_edad', {'anterior': lag(edad) OVER ages}) AS remedio
FROM mortalidad
WINDOW ages AS (PARTITION BY _archivo ORDER BY edad)
QUALIFY edad - lag(edad) OVER ages > 1 AND bool_and(edad IS NOT NULL) OVER (PARTITION BY _archivo);
