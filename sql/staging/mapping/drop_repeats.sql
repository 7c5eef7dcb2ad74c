-- Of the rows that agree in these columns, keep the first.
DELETE FROM {table}
WHERE _fila NOT IN (SELECT min(_fila) FROM {table} GROUP BY {columns});
