-- A feed may extend the UDI series but not contradict it. Banco de México publishes six decimals.
SELECT 'udi' AS tabla, own._archivo AS archivo, own._fila AS fila, 'udi' AS columna, own.udi AS valor,
       'the value disagrees with the published UDI' AS causa,
       printf('Banco de México gives %.6f. Use all six decimals, or leave out the days that calce has.', published.udi)
           AS remedio
FROM udi AS own
JOIN _udi_publicada AS published ON published.fecha::DATE = own.fecha
WHERE abs(own.udi - published.udi) > 0.0000005;
