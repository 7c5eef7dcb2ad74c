-- Flows by policy belong to known policies and months, and add up to the ledger within a peso.
SELECT 'movimientos_poliza' AS tabla, _archivo AS archivo, _fila AS fila, 'poliza' AS columna, poliza AS valor,
       mensaje('aseguradora.movimiento_sin_poliza') AS causa, NULL AS remedio
FROM movimientos_poliza ANTI JOIN polizas USING (poliza)
WHERE poliza IS NOT NULL
UNION ALL
SELECT 'movimientos_poliza', _archivo, _fila, 'mes', strftime(mes, '%Y-%m'),
       mensaje('aseguradora.movimiento_fuera_del_trimestre'), NULL
FROM movimientos_poliza, _cierre
WHERE mes <= apertura OR mes > last_day(apertura + to_months(3))
UNION ALL
SELECT 'movimientos', _archivo, _fila, flow.name, flow.amount::VARCHAR,
       mensaje('aseguradora.movimientos_no_cuadran', {'suma': flow.parts}), NULL
FROM (
    SELECT _archivo, _fila, unnest([
        {name: 'prima_riesgo', amount: prima_riesgo, parts: coalesce(premiums, 0)},
        {name: 'pagos', amount: pagos, parts: coalesce(payments, 0)}
    ]) AS flow
    FROM _cierre, movimientos
    LEFT JOIN (
        SELECT mes, sum(prima_riesgo::DECIMAL(18, 2)) AS premiums, sum(pagos::DECIMAL(18, 2)) AS payments
        FROM movimientos_poliza GROUP BY mes
    ) USING (mes)
    WHERE mes > apertura AND mes <= cierre AND EXISTS (FROM movimientos_poliza)
)
WHERE abs(flow.amount - flow.parts) > 1;
