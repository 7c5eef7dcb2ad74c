-- A message, in the form that Message.from_json reads: mensaje('lectura.celda_vacia'), or with {'name': value, ...}.
CREATE OR REPLACE TEMP MACRO mensaje
    (codigo) AS json_object('codigo', codigo)::VARCHAR,
    (codigo, valores) AS json_object('codigo', codigo, 'valores', valores)::VARCHAR;
