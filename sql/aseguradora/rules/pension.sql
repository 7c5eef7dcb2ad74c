-- Some cuantía gives the pension. A company may round its pensions to the peso.
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, 'pension_mensual' AS columna, pension_mensual AS valor,
       mensaje('prestaciones.pension_sin_cuantia') AS causa,
       CASE WHEN calculada = 0 THEN mensaje('prestaciones.familia_sin_pension')
            WHEN NOT vigente THEN mensaje('prestaciones.indique_ultima_pension', {'monto': calculada})
            ELSE mensaje('prestaciones.pension_minima', {'monto': calculada})
       END AS remedio
FROM polizas
JOIN _pensiones USING (poliza)
WHERE despejada AND valuada AND NOT isnan(calculada) AND abs(calculada - pension_mensual) > 0.5;
