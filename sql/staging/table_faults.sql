SELECT count(*) FROM _problemas WHERE tabla = $tabla;
