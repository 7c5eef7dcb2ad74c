UPDATE {table} AS own SET {column} = own.{column} * factor.udi
FROM _factores AS factor
WHERE own._archivo = $archivo AND own._fila = factor._fila AND factor.udi IS NOT NULL;
