-- The values that each plan's assumptions take from files. _fuentes says which file each assumption reads.
WITH cells AS (
    UNPIVOT decrementos ON COLUMNS(* EXCLUDE (edad, sexo, antiguedad, _archivo, _fila)) INTO NAME columna VALUE valor
), given AS (
    SELECT 'decrementos' AS tabla, _archivo, columna, sexo, edad, antiguedad, valor FROM cells
    UNION ALL
    SELECT 'mortalidad', _archivo, columna, NULL, edad, 0, valor
    FROM (UNPIVOT mortalidad ON qx, qx_hombres, qx_mujeres INTO NAME columna VALUE valor)
    UNION ALL
    SELECT 'mejora', _archivo, replace(columna, 'tm', 'qx'), NULL, edad, 0, valor
    FROM (UNPIVOT mejora ON tm_hombres, tm_mujeres INTO NAME columna VALUE valor)
)
SELECT plan, concepto,
       CASE columna WHEN 'qx_hombres' THEN 'H' WHEN 'qx_mujeres' THEN 'M' ELSE coalesce(sexo, 'ambos') END AS sexo,
       edad, antiguedad, valor, archivo
FROM _fuentes
JOIN given ON given.tabla = _fuentes.tabla AND given._archivo = _fuentes.archivo
WHERE columna = concepto OR (propio AND columna LIKE 'qx%')
QUALIFY row_number() OVER (PARTITION BY plan, concepto, CASE WHEN columna LIKE 'qx\_%' ESCAPE '\' THEN columna[4] ELSE lower(given.sexo) END,
                                        edad, antiguedad ORDER BY columna) = 1
ORDER BY ALL;
