SELECT 'movimientos' AS tabla, arg_max(_archivo, fecha) AS archivo, arg_max(_fila, fecha) AS fila, 'activos' AS columna,
       max(fecha)::VARCHAR AS valor, mensaje('patron.fondo_sin_valor_al_cierre') AS causa, NULL::VARCHAR AS remedio
FROM movimientos, _cierre
WHERE activos IS NOT NULL
GROUP BY lower(coalesce(plan, planes[1]))
HAVING NOT bool_or(coalesce(fecha, cierre) = cierre);
