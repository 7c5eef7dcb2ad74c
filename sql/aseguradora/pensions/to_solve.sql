-- Note the cuantías that are to be solved.
CREATE OR REPLACE TABLE _por_despejar AS
SELECT poliza FROM polizas WHERE cuantia_basica IS NULL AND pension_mensual IS NOT NULL;
