-- Note the cuantías that are to be solved. Until then they are 0, so as not to be refused as blank.
CREATE OR REPLACE TABLE _por_despejar AS
SELECT poliza FROM polizas WHERE cuantia_basica IS NULL AND pension_mensual IS NOT NULL;

UPDATE polizas SET cuantia_basica = 0 WHERE cuantia_basica IS NULL AND pension_mensual IS NOT NULL;
