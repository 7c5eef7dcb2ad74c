-- Most often the year of birth was mistyped, or the rows of a parent and a child were crossed.
SELECT 'integrantes' AS tabla, _archivo AS archivo, _fila AS fila, 'fecha_nacimiento' AS columna,
       fecha_nacimiento AS valor, mensaje('aseguradora.adulto_menor_de_14') AS causa, NULL AS remedio
FROM integrantes, _cierre
WHERE parentesco <> 'hijo' AND fecha_nacimiento > cierre - INTERVAL 14 YEAR;
