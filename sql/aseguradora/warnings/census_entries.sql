SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, 'poliza' AS columna, poliza AS valor,
       'the policy was issued before this quarter, but was not in the last close' AS causa,
       'Check its number and its fecha_emision.' AS remedio
FROM polizas ANTI JOIN _anterior_polizas USING (poliza)
WHERE fecha_emision <= (SELECT apertura FROM _cierre);
