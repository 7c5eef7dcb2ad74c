# The floor plan proposed for company XYZ, from Escalante Chong (UNAM thesis, 2003), table 4.2 and annex.
nombre: Plan híbrido de XYZ
descripcion: >-
  La empresa iguala en un solo pago el ahorro del empleado, con un piso por años de servicio. El ahorro es siempre del
  empleado y no se valúa aquí.
cuentas:
  # The company's match, which mirrors the employee's own account. The thesis gives no return: this one is synthetic.
  cuenta:
    aportacion: min(tasa_ahorro, 6%) * salario_anual
    rendimiento: 5%
definiciones:
  pensionable: promedio_final(integrado_mensual, 1)
  piso: (pensionable + exceso(pensionable, 25 * salario_minimo_mensual)) * antiguedad * (1 - 5% * exceso(65, edad))
beneficios:
  jubilacion:
    causas: [retiro]
    elegibilidad: {edad: 55, antiguedad: 10}
    formula: max(cuenta, piso, indemnizacion_legal)
    atribucion: lineal
  separacion:
    causas: [renuncia]
    formula: cuenta
    cesion: {5: 5%, 10: 10%, 15: 20%, 18: 30%, 21: 40%, 24: 50%, 27: 60%, 30: 70%, 33: 80%, 36: 90%, 39: 100%}
    atribucion: lineal
  puente:
    descripcion: Cuotas de continuación voluntaria en el IMSS hasta los 60 años.
    causas: [retiro]
    elegibilidad: {edad: 55, antiguedad: 10, condicion: edad < 60}
    # Retiro, cesantía y vejez, and invalidez y vida on pay; enfermedades y maternidad on the minimum wage.
    formula: (2% + 4.275% + 2.375%) * salario_imss_anual + 22.4% * salario_minimo_anual
    pago: {forma: vitalicia, importe: anual, hasta_edad: 60}
    atribucion: lineal
