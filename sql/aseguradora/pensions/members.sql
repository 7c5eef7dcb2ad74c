-- The members of the policies that give their pension.
SELECT * FROM integrantes
SEMI JOIN (SELECT poliza FROM polizas WHERE pension_mensual IS NOT NULL) USING (poliza)
ORDER BY poliza, _fila;
