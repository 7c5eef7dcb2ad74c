-- Capital needs these columns, which `calce descalce` does without. One that is blank throughout is named once.
SELECT DISTINCT 'inversiones' AS tabla, _archivo AS archivo,
       if(bool_and(blank) OVER same_column, NULL, _fila) AS fila, columna, NULL AS valor,
       mensaje('aseguradora.instrumento_incompleto') AS causa, NULL AS remedio
FROM (
    UNPIVOT (
        SELECT _archivo, _fila, grupo_credito IS NULL AS grupo_credito, moneda IS NULL AS moneda,
               indizado IS NULL AS indizado
        FROM inversiones WHERE afecto
    ) ON grupo_credito, moneda, indizado INTO NAME columna VALUE blank
)
WINDOW same_column AS (PARTITION BY columna)
QUALIFY blank;
