-- Where each holding stands in its file, with the yield that it states.
SELECT instrumento, tasa, _archivo, _fila FROM inversiones;
