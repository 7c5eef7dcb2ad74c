SELECT 'curva' AS tabla, _archivo AS archivo, _fila AS fila, 'base' AS columna, base AS valor,
       'the curve and the assumptions mix real and nominal rates' AS causa,
       'Give the curve in the terms that hipotesis.tasas names.' AS remedio
FROM curva, _cierre
WHERE NOT list_has_all([base || 'es'], tasas_con_curva) AND base IS NOT NULL;
