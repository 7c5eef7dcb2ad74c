INSERT INTO {table} BY NAME SELECT *, $archivo AS _archivo FROM _entrante;
