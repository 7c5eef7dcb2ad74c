-- Until they are solved the cuantías are 0, so as not to be refused as blank.
UPDATE polizas SET cuantia_basica = 0 WHERE cuantia_basica IS NULL AND pension_mensual IS NOT NULL;
