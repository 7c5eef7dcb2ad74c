WITH rates AS (
    SELECT _archivo, _fila, edad, coalesce(qx, least(qx_hombres, qx_mujeres)) AS rate,
           edad = max(edad) OVER (PARTITION BY _archivo) AS final
    FROM mortalidad
)
SELECT 'mortalidad' AS tabla, _archivo AS archivo, _fila AS fila, NULL AS columna, rate AS valor,
       mensaje('lectura.ultima_tasa_no_es_uno', {'edad': edad}) AS causa, NULL AS remedio
FROM rates
WHERE final AND rate < 1
UNION ALL
SELECT 'mortalidad', _archivo, _fila, NULL, rate, mensaje('lectura.mortalidad_muy_alta'), NULL
FROM rates
WHERE edad < 60 AND rate > 0.2;
