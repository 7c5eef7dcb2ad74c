-- One of the user's files, as rates by age and sex.
SELECT edad, coalesce(qx_hombres, qx) AS hombres, coalesce(qx_mujeres, qx) AS mujeres
FROM mortalidad WHERE _archivo = $archivo AND $tabla = 'mortalidad'
UNION ALL
SELECT edad, qx, qx FROM desercion WHERE _archivo = $archivo AND $tabla = 'desercion'
UNION ALL
SELECT edad, tm_hombres, tm_mujeres FROM mejora WHERE _archivo = $archivo AND $tabla = 'mejora';
