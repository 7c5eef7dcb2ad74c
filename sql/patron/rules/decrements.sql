SELECT 'decrementos' AS tabla, _archivo AS archivo, _fila AS fila, 'edad' AS columna, edad::VARCHAR AS valor,
       'an earlier row has the same age, sex and service' AS causa, 'Keep one.' AS remedio
FROM decrementos
WHERE edad IS NOT NULL
QUALIFY row_number() OVER (PARTITION BY _archivo, edad, sexo, antiguedad ORDER BY _fila) > 1;
