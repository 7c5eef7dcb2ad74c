nombre: Indemnización legal
descripcion: >-
  Beneficio legal de los artículos 48 y 50 de la Ley Federal del Trabajo, en un solo pago por despido, sobre el
  salario integrado.
categoria: terminacion
beneficios:
  indemnizacion:
    causas: [despido]
    formula: indemnizacion_legal
