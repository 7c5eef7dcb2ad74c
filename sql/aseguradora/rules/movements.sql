-- The ledger has each month that is closed and none of a later quarter, and no part is larger than its whole.
SELECT 'movimientos' AS tabla, (SELECT min(_archivo) FROM movimientos) AS archivo, NULL AS fila, 'mes' AS columna,
       strftime(mes, '%Y-%m') AS valor, mensaje('aseguradora.mes_faltante') AS causa, NULL AS remedio
FROM (SELECT last_day(apertura + to_months(months::INTEGER)) AS mes FROM _cierre, range(1, 4) AS quarter(months))
ANTI JOIN movimientos USING (mes)
WHERE mes <= (SELECT cierre FROM _cierre)
  AND EXISTS (FROM movimientos) AND NOT EXISTS (FROM movimientos WHERE mes IS NULL)
UNION ALL
SELECT 'movimientos', _archivo, _fila, 'mes', strftime(mes, '%Y-%m'),
       mensaje('aseguradora.mes_fuera_del_trimestre'), NULL
FROM movimientos, _cierre
WHERE mes > last_day(apertura + to_months(3)) OR (mes <= apertura AND NOT primer_cierre)
UNION ALL
SELECT 'movimientos', _archivo, _fila, part.name, part.amount::VARCHAR,
       mensaje('aseguradora.parte_mayor_que_el_total', {'total': part.whole}), NULL
FROM (
    SELECT _archivo, _fila, unnest([
        {name: 'prima_riesgo_muerte', amount: prima_riesgo_muerte, whole: 'prima_riesgo', total: prima_riesgo},
        {name: 'pagos_muerte', amount: pagos_muerte, whole: 'pagos', total: pagos},
        {name: 'aguinaldos', amount: aguinaldos, whole: 'pagos', total: pagos}
    ]) AS part
    FROM movimientos
)
WHERE part.amount > part.total;
