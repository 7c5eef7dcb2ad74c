-- An identifier that is new, beside one that is gone and is the same number: one of them is padded, as by a cell's format.
WITH joined AS (
    SELECT _archivo, _fila, poliza, ltrim(regexp_replace(poliza, '[^0-9]', '', 'g'), '0') AS bare
    FROM _polizas_distintas
    WHERE past IS NULL
), gone AS (
    SELECT poliza AS past, ltrim(regexp_replace(poliza, '[^0-9]', '', 'g'), '0') AS bare
    FROM _polizas_distintas
    WHERE now IS NULL
), pairs AS (
    SELECT _archivo, _fila, poliza, past FROM joined JOIN gone ON joined.bare = past
    UNION
    SELECT _archivo, _fila, poliza, past FROM joined JOIN gone ON poliza = gone.bare
)
SELECT 'polizas' AS tabla, _archivo AS archivo, _fila AS fila, 'poliza' AS columna, poliza AS valor,
       mensaje('archivo.identificador_con_otros_ceros') AS causa,
       mensaje('archivo.identificador_anterior', {'identificador': past}) AS remedio
FROM pairs;
