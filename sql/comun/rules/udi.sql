-- A feed may extend the UDI series but not contradict it. Banco de México publishes six decimals.
SELECT 'udi' AS tabla, own._archivo AS archivo, own._fila AS fila, 'udi' AS columna, own.udi AS valor,
       mensaje('lectura.udi_distinta') AS causa, mensaje('lectura.udi_publicada', {'udi': published.udi}) AS remedio
FROM udi AS own
JOIN _udi_publicada AS published ON published.fecha::DATE = own.fecha
WHERE abs(own.udi - published.udi) > 0.0000005;
