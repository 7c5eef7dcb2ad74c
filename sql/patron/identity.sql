-- Fill a missing sex and date of birth from the CURP or the RFC, and clear what payroll systems write for "never".
CREATE OR REPLACE TABLE _claves AS
WITH tidy AS (
    SELECT _fila, upper(regexp_replace(curp, '[\s-]', '', 'g')) AS curp, upper(regexp_replace(rfc, '[\s-]', '', 'g')) AS rfc
    FROM empleados
    WHERE curp IS NOT NULL OR rfc IS NOT NULL
), shaped AS (
    SELECT *, regexp_full_match(curp, '[A-ZÑ]{4}[0-9]{6}[HMX][A-ZÑ]{5}[0-9A-Z][0-9]') AS curp_legible,
           regexp_full_match(rfc, '[A-ZÑ&]{4}[0-9]{6}([0-9A-Z]{3})?') AS rfc_legible
    FROM tidy
)
SELECT *, CASE WHEN curp_legible THEN nullif(curp[11], 'X') END AS sexo,
       -- The CURP's 17th character is a digit for those born before 2000. The RFC has no century, and nobody under 14 works.
       coalesce(
           CASE WHEN curp_legible THEN try_strptime(if(curp[17] <= '9', '19', '20') || curp[5:10], '%Y%m%d') END,
           CASE WHEN rfc_legible THEN try_strptime(
               if('20' || rfc[5:6] <= (SELECT (year(cierre) - 14)::VARCHAR FROM _cierre), '20', '19') || rfc[5:10], '%Y%m%d')
           END)::DATE AS nacimiento
FROM shaped;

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
