-- A life table gives one rate for each sex, or one for both, at every age.
WITH shapes AS (
    SELECT _archivo, count(qx) > 0 AS unisex, count(qx_hombres) > 0 AS men, count(qx_mujeres) > 0 AS women,
           (unisex AND NOT men AND NOT women) OR (men AND women AND NOT unisex) AS usable
    FROM mortalidad
    GROUP BY _archivo
)
SELECT 'mortalidad' AS tabla, _archivo AS archivo, NULL AS fila, NULL AS columna, NULL AS valor,
       mensaje('lectura.columnas_de_mortalidad') AS causa, NULL AS remedio
FROM shapes
WHERE NOT usable
UNION ALL
SELECT 'mortalidad', _archivo, _fila, CASE WHEN unisex THEN 'qx' WHEN qx_hombres IS NULL THEN 'qx_hombres' ELSE 'qx_mujeres' END,
       NULL, mensaje('lectura.celda_vacia'), mensaje('lectura.indique_cada_tasa')
FROM mortalidad JOIN shapes USING (_archivo)
WHERE usable AND coalesce(qx, qx_hombres + qx_mujeres) IS NULL;
