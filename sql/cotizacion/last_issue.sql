SELECT max(fecha_emision) AS fecha FROM polizas;
