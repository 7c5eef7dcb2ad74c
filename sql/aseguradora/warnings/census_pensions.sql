-- A pension restated in the pesos of a later date is no jump, so amounts are compared in UDI where it is known.
WITH paired AS (
    SELECT _archivo, _fila, poliza, now.cuantia_basica, now.pmg,
           past.cuantia_basica AS cuantia_anterior, past.pmg AS pmg_anterior,
           coalesce(now.fecha_cuantia, now.fecha_emision) AS dia,
           coalesce(past.fecha_cuantia, past.fecha_emision) AS dia_anterior
    FROM _polizas_distintas
    WHERE now.cuantia_basica <> past.cuantia_basica OR now.pmg <> past.pmg OR dia <> dia_anterior
), series AS (
    SELECT fecha::DATE AS fecha, udi FROM _udi_publicada UNION SELECT fecha, udi FROM udi
), compared AS (
    SELECT paired.*, coalesce(later.udi / earlier.udi, 1) AS inflation,
           unnest([{'name': 'cuantia_basica', 'now': cuantia_basica, 'past': cuantia_anterior},
                   {'name': 'pmg', 'now': pmg, 'past': pmg_anterior}]) AS amount
    FROM paired
    ASOF LEFT JOIN series AS later ON dia >= later.fecha
    ASOF LEFT JOIN series AS earlier ON dia_anterior >= earlier.fecha
)
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, amount.name AS columna, amount.now AS valor,
       mensaje('aseguradora.salto_de_pension') AS causa,
       mensaje('aseguradora.pension_anterior',
               {'poliza': poliza, 'monto': amount.past, 'fecha': dia_anterior}) AS remedio
FROM compared
WHERE abs(amount.now - amount.past * inflation) > 0.1 * amount.past * inflation
UNION ALL
-- With vigente, the date moves on in February whether or not the amounts have had their raise.
SELECT 'polizas', _archivo, _fila, amount.name, amount.now, mensaje('prestaciones.pension_sin_aumento'), NULL
FROM compared
WHERE amount.now = amount.past AND amount.now > 0 AND inflation BETWEEN 1.01 AND 1 / 0.9;
