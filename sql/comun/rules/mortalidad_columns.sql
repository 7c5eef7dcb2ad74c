-- A life table gives one rate for each sex, or one for both, at every age.
WITH shapes AS (
    SELECT _archivo, count(qx) > 0 AS unisex, count(qx_hombres) > 0 AS men, count(qx_mujeres) > 0 AS women,
           (unisex AND NOT men AND NOT women) OR (men AND women AND NOT unisex) AS usable
    FROM mortalidad
    GROUP BY _archivo
)
SELECT 'mortalidad' AS tabla, _archivo AS archivo, NULL AS fila, NULL AS columna, NULL AS valor,
       'a life table needs either qx, or both qx_hombres and qx_mujeres' AS causa,
       'Keep one of the two forms. Other headers can be named under columnas in cierre.yaml.' AS remedio
FROM shapes
WHERE NOT usable
UNION ALL
SELECT 'mortalidad', _archivo, _fila, CASE WHEN unisex THEN 'qx' WHEN qx_hombres IS NULL THEN 'qx_hombres' ELSE 'qx_mujeres' END,
       NULL, 'the cell is blank', 'Give a rate at every age; after the last age of a sex, write 1.'
FROM mortalidad JOIN shapes USING (_archivo)
WHERE usable AND coalesce(qx, qx_hombres + qx_mujeres) IS NULL;
