-- The dates of flujos and of vector, against the closing date. A quarter may end up to four days after the last price.
SELECT 'flujos' AS tabla, _archivo AS archivo, _fila AS fila, 'fecha' AS columna, fecha::VARCHAR AS valor,
       mensaje('cartera.flujo_ya_cobrado') AS causa, NULL AS remedio
FROM flujos, _cierre
WHERE fecha <= cierre
UNION ALL
SELECT 'inversiones', _archivo, _fila, 'fecha_vencimiento', instrumento, mensaje('cartera.ultimo_flujo_en_otra_fecha'), NULL
FROM inversiones
JOIN (SELECT instrumento, max(fecha) AS ultima FROM flujos WHERE monto > 0 GROUP BY ALL) USING (instrumento), _cierre
WHERE ultima <> coalesce(fecha_vencimiento, cierre + plazo_dias)
UNION ALL
SELECT 'vector', _archivo, min(_fila), 'fecha', fecha::VARCHAR,
       CASE WHEN fecha IS NULL THEN mensaje('cartera.vector_sin_fecha')
            WHEN cierre - fecha BETWEEN 1 AND 4 THEN mensaje('cartera.vector_de_dias_antes', {'cierre': cierre})
            ELSE mensaje('cartera.vector_de_otra_fecha', {'cierre': cierre})
       END, NULL
FROM vector, _cierre
WHERE fecha IS DISTINCT FROM cierre
GROUP BY _archivo, fecha, cierre;
