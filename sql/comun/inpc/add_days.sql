INSERT INTO udi BY NAME SELECT * FROM _udi_derivada;
