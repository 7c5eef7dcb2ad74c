CREATE OR REPLACE TEMP TABLE _problemas AS SELECT *, 'carga' AS origen FROM _rechazos;
