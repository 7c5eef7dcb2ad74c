-- A policy that gives only its pension gives it as it is paid.
UPDATE polizas SET fecha_cuantia = $vigente
WHERE fecha_cuantia IS NULL AND cuantia_basica IS NULL AND pension_mensual IS NOT NULL;
