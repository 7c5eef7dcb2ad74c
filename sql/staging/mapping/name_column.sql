-- For the queries of amount_dates, of which few depend on the column.
SET VARIABLE columna = $columna;
