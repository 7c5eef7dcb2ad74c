SELECT 'decrementos' AS tabla, _archivo AS archivo, _fila AS fila, 'edad' AS columna, edad::VARCHAR AS valor,
       mensaje('patron.decremento_repetido') AS causa, NULL::VARCHAR AS remedio
FROM decrementos
WHERE edad IS NOT NULL
QUALIFY row_number() OVER (PARTITION BY _archivo, edad, sexo, antiguedad ORDER BY _fila) > 1;
