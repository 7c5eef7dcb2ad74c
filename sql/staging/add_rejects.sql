INSERT INTO _rechazos SELECT $tabla, $archivo, fila, $columna, valor, $causa, NULL FROM _entrante;
