nombre: Indemnización al retiro
descripcion: >-
  Pago único al retiro que la entidad otorga por costumbre o por contrato, igual a la indemnización de los artículos 48
  y 50 de la Ley Federal del Trabajo, sobre el salario integrado.
beneficios:
  indemnizacion:
    causas: [retiro]
    formula: indemnizacion_legal
