-- The people in force on $fecha, by role, sex and completed years.
WITH by_birth AS (
    SELECT parentesco, sexo, fecha_nacimiento, count(*) AS personas, count(*) FILTER (invalido) AS invalidos
    FROM integrantes
    SEMI JOIN reserva_poliza USING (poliza)
    WHERE greatest(fecha_alta, fecha_nacimiento) <= $fecha AND coalesce(fecha_baja > $fecha, true)
    GROUP BY ALL
)
SELECT
    parentesco, sexo, year(age($fecha::DATE, fecha_nacimiento)) AS edad,
    sum(personas)::BIGINT AS personas, sum(invalidos)::BIGINT AS invalidos
FROM by_birth
GROUP BY ALL
ORDER BY ALL;
