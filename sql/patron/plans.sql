SELECT plan, nombre, archivo, origen, definicion, hipotesis FROM _planes ORDER BY plan;
