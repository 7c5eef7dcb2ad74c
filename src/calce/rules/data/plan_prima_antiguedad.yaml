nombre: Prima de antigüedad
descripcion: >-
  Beneficio legal del artículo 162 de la Ley Federal del Trabajo, en un solo pago. Se paga por muerte, invalidez,
  despido y retiro, y por renuncia a quien reúne la antigüedad que pide la ley.
beneficios:
  prima:
    causas: [muerte, invalidez, despido, retiro]
    formula: prima_legal
  prima_renuncia:
    causas: [renuncia]
    elegibilidad: {antiguedad: lft_prima_renuncia}
    formula: prima_legal
