INSERT INTO _encabezados SELECT $tabla, $archivo, grupo, columna, encabezado FROM _entrante;
