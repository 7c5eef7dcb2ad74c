SELECT plan, nombre, archivo, origen, definicion, hipotesis, categoria, hipotesis_anteriores FROM _planes ORDER BY plan;
