-- The ledger has the quarter's three months, and no part is larger than its whole.
SELECT 'movimientos' AS tabla, (SELECT min(_archivo) FROM movimientos) AS archivo, NULL AS fila, 'mes' AS columna,
       strftime(mes, '%Y-%m') AS valor, 'the month is missing' AS causa, 'Add its row, with zeros if need be.' AS remedio
FROM (SELECT last_day(apertura + to_months(months::INTEGER)) AS mes FROM _cierre, range(1, 4) AS quarter(months))
ANTI JOIN movimientos USING (mes)
WHERE EXISTS (FROM movimientos) AND NOT EXISTS (FROM movimientos WHERE mes IS NULL)
UNION ALL
SELECT 'movimientos', _archivo, _fila, 'mes', strftime(mes, '%Y-%m'), 'the month is not in the quarter',
       'Remove the row, or correct periodo. Only a first close may add earlier months.'
FROM movimientos, _cierre
WHERE mes > cierre OR (mes <= apertura AND NOT primer_cierre)
UNION ALL
SELECT 'movimientos', _archivo, _fila, part.name, part.amount::VARCHAR,
       'it is a part of ' || part.whole || ', and is larger', 'Correct one of the two.'
FROM (
    SELECT _archivo, _fila, unnest([
        {name: 'prima_riesgo_muerte', amount: prima_riesgo_muerte, whole: 'prima_riesgo', total: prima_riesgo},
        {name: 'pagos_muerte', amount: pagos_muerte, whole: 'pagos', total: pagos},
        {name: 'aguinaldos', amount: aguinaldos, whole: 'pagos', total: pagos}
    ]) AS part
    FROM movimientos
)
WHERE part.amount > part.total;
