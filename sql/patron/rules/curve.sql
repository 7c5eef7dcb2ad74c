SELECT 'curva' AS tabla, _archivo AS archivo, _fila AS fila, 'base' AS columna, base AS valor,
       mensaje('patron.curva_en_otra_base') AS causa, NULL::VARCHAR AS remedio
FROM curva, _cierre
WHERE NOT list_has_all([base || 'es'], tasas_con_curva) AND base IS NOT NULL;
