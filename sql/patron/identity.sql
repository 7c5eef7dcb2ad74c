-- Fill a missing sex and date of birth from the CURP or the RFC, and clear what payroll systems write for "never".
CREATE OR REPLACE TABLE _claves AS
WITH tidy AS (
    SELECT _fila, upper(regexp_replace(curp, '[\s-]', '', 'g')) AS curp, upper(regexp_replace(rfc, '[\s-]', '', 'g')) AS rfc
    FROM empleados
    WHERE curp IS NOT NULL OR rfc IS NOT NULL
), shaped AS (
    -- The SAT's keys for foreigners and for the general public, and those that a clerk makes up, describe nobody.
    SELECT tidy.*,
           NOT como_antes AND coalesce(regexp_matches(curp, '^(X[AE]XX010101|XXXX|AAAA0[01]0101)'), false) AS curp_generica,
           NOT como_antes AND coalesce(regexp_matches(rfc, '^(X[AE]XX010101|XXXX|AAAA0[01]0101)'), false) AS rfc_generico,
           regexp_full_match(curp, '[A-ZÑ]{4}[0-9]{6}[HMX][A-ZÑ]{5}[0-9A-Z][0-9]') AS curp_legible,
           regexp_full_match(rfc, '[A-ZÑ&]{4}[0-9]{6}([0-9A-Z]{3})?') AS rfc_legible
    FROM tidy, _lectura
    WHERE de_tabla = 'empleados'
)
SELECT *, CASE WHEN curp_legible AND NOT curp_generica THEN nullif(curp[11], 'X') END AS sexo,
       -- The CURP's 17th character is a digit for those born before 2000. The RFC has no century, and nobody under 14 works.
       coalesce(
           CASE WHEN curp_legible AND NOT curp_generica THEN try_strptime(if(curp[17] <= '9', '19', '20') || curp[5:10], '%Y%m%d') END,
           CASE WHEN rfc_legible AND NOT rfc_generico THEN try_strptime(
               if('20' || rfc[5:6] <= (SELECT (year(cierre) - 14)::VARCHAR FROM _cierre), '20', '19') || rfc[5:10], '%Y%m%d')
           END)::DATE AS nacimiento
FROM shaped;

-- Dates of birth that stand in for none: the first day that a system knows, or the day that a generic key spells.
CREATE OR REPLACE TABLE _rellenos AS
WITH marked AS (
    SELECT _fila, fecha_nacimiento, fecha_nacimiento_conyuge, edad, nacimiento,
           coalesce(curp_generica OR rfc_generico, false) AS generica,
           (list_contains(primeros_dias, fecha_nacimiento)
               OR (generica AND fecha_nacimiento = DATE '2001-01-01' AND nacimiento IS DISTINCT FROM fecha_nacimiento))
               AND NOT list_contains(fechas_reales, fecha_nacimiento) AS propia,
           list_contains(primeros_dias, fecha_nacimiento_conyuge)
               AND NOT list_contains(fechas_reales, fecha_nacimiento_conyuge) AS conyuge
    FROM empleados LEFT JOIN _claves USING (_fila), _lectura
    WHERE de_tabla = 'empleados' AND NOT como_antes AND estatus <> 'baja'
)
SELECT _fila, generica, if(propia, fecha_nacimiento, NULL) AS propia, if(conyuge, fecha_nacimiento_conyuge, NULL) AS conyuge
FROM marked
WHERE generica OR propia OR conyuge;

UPDATE empleados
SET fecha_nacimiento = if(propia IS NULL, fecha_nacimiento, NULL),
    fecha_nacimiento_conyuge = if(_rellenos.conyuge IS NULL, fecha_nacimiento_conyuge, NULL)
FROM _rellenos
WHERE _rellenos._fila = empleados._fila;

UPDATE empleados
SET sexo = coalesce(empleados.sexo, _claves.sexo), fecha_nacimiento = coalesce(fecha_nacimiento, nacimiento)
FROM _claves
WHERE _claves._fila = empleados._fila;

-- The keys have given what was wanted of them, and are not published.
UPDATE empleados SET curp = NULL, rfc = NULL;

UPDATE empleados SET fecha_reingreso = NULL WHERE fecha_reingreso < DATE '1901-01-01';
UPDATE empleados SET fecha_baja = NULL WHERE fecha_baja < DATE '1901-01-01' OR fecha_baja < fecha_reingreso;

-- A payroll drawn after the close marks as gone some who were still in service on the day.
UPDATE empleados SET estatus = 'activo' WHERE estatus = 'baja' AND fecha_baja > (SELECT cierre FROM _cierre);
