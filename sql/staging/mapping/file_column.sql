SELECT {column} FROM {table} WHERE _archivo = $archivo;
