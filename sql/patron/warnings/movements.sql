SELECT 'movimientos' AS tabla, arg_max(_archivo, fecha) AS archivo, arg_max(_fila, fecha) AS fila, 'activos' AS columna,
       max(fecha)::VARCHAR AS valor, 'no value of the fund is dated at the close, so none is used' AS causa,
       'Date the last one at the close, or leave its fecha blank.' AS remedio
FROM movimientos, _cierre
WHERE activos IS NOT NULL
GROUP BY lower(coalesce(plan, planes[1]))
HAVING NOT bool_or(coalesce(fecha, cierre) = cierre);
