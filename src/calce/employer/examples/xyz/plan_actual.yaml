# The current plan of company XYZ, from Escalante Chong (UNAM thesis, 2003), table 4.1 and annex.
nombre: Plan actual de XYZ
descripcion: >-
  Pensión vitalicia con diez años de garantía, por años de servicio, con un mínimo que completa la pensión del IMSS.
definiciones:
  pensionable: promedio_final(integrado_anual, 1)
  basica: max(0.8% * pensionable * antiguedad, indemnizacion_legal / anualidad)
  adicional: 0.8% * exceso(pensionable, 10 * salario_minimo_anual) * antiguedad
  # Whole with 30 years of service at the exit, and 5% less for each year short of them.
  factor_servicio: max(0, min(1, 1 - 5% * (30 - antiguedad)))
  # Someone who retires before 60 has the pension that the IMSS will pay from 60 deducted.
  minima: exceso(80% * pensionable, pension_imss_estimada_anual) * factor_servicio
beneficios:
  jubilacion:
    causas: [retiro]
    elegibilidad: {edad: 55, antiguedad: 10}
    formula: max(basica + adicional, minima)
    reduccion:
      edad_normal: 65
      tabla: {55: 70%, 60: 75%, 61: 80%, 62: 85%, 63: 90%, 64: 95%}
    pago: {forma: vitalicia, importe: anual, garantia: 10}
    atribucion: lineal
