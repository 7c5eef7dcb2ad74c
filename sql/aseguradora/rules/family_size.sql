-- The work of valuing a family grows with the square of its size. No real one comes near this limit.
SELECT 'integrantes' AS tabla, min(_archivo) AS archivo, min(_fila) AS fila, 'poliza' AS columna, poliza AS valor,
       mensaje('aseguradora.familia_demasiado_grande') AS causa, NULL AS remedio
FROM integrantes SEMI JOIN (FROM _familias_raras WHERE miembros > 200) USING (poliza)
GROUP BY poliza;
