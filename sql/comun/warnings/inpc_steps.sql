-- Nothing published can confirm a new index, so a slip of the finger shows only as a step.
SELECT 'inpc' AS tabla, _archivo AS archivo, _fila AS fila, 'inpc' AS columna, inpc AS valor,
       mensaje('inpc.salto') AS causa, NULL AS remedio
FROM inpc
QUALIFY abs(inpc / lag(inpc) OVER (ORDER BY mes, quincena) - 1) > 0.015
    AND _fila IN (SELECT _fila FROM _udi_derivada);
