-- Identifiers that match the other table's only without their leading zeros. The shorter side lost them.
WITH lost AS (
    SELECT child._archivo AS child_file, child._fila AS child_row, child.{key} AS child_id,
           parent._archivo AS parent_file, parent._fila AS parent_row, parent.{key} AS parent_id,
           length(child.{key}) < length(parent.{key}) AS in_child
    FROM (SELECT * FROM {child} ANTI JOIN {parent} USING ({key})) AS child
    JOIN {parent} AS parent ON ltrim(child.{key}, '0') = ltrim(parent.{key}, '0')
)
SELECT DISTINCT if(in_child, $hija, $padre) AS tabla, if(in_child, child_file, parent_file) AS archivo,
       if(in_child, child_row, parent_row) AS fila, $columna AS columna, if(in_child, child_id, parent_id) AS valor,
       mensaje('lectura.ceros_perdidos', {'archivo': if(in_child, parent_file, child_file)}) AS causa,
       mensaje('lectura.escriba_con_ceros', {'identificador': if(in_child, parent_id, child_id)}) AS remedio
FROM lost;
