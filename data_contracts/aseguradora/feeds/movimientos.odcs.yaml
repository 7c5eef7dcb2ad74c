apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.movimientos
version: 1.0.0
status: active
description:
  purpose: One row a month of the quarter, or of the quarter so far. A first close may add earlier months, for their devoluciones.
schema:
  - name: movimientos
    customProperties:
      - {property: descripcion, value: 'Una fila por mes del trimestre, o de lo que va de él. Un primer cierre puede agregar meses anteriores, por sus devoluciones.'}
    properties:
      - name: mes
        description: The month, as 2025-01 or any date in it.
        logicalType: date
        physicalType: DATE
        primaryKey: true
        required: true
        logicalTypeOptions: {minimum: '1997-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'El mes, como 2025-01 o cualquier fecha de ese mes.'}
          - {property: unit, value: mes}
      - name: prima_riesgo
        description: Risk premium of basic benefits.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Prima de riesgo de los beneficios básicos.'}
          - {property: unit, value: pesos}
      - name: prima_riesgo_muerte
        description: The part of prima_riesgo for the survivors' leg.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'La parte de prima_riesgo que corresponde a los sobrevivientes.'}
          - {property: unit, value: pesos}
      - name: pagos
        description: Basic payments, with rents moved to ropc and without pagos_vencidos.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Pagos de beneficios básicos, con las rentas traspasadas a ropc y sin pagos_vencidos.'}
          - {property: unit, value: pesos}
      - name: pagos_muerte
        description: The part of pagos made to survivors.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'La parte de pagos hecha a sobrevivientes.'}
          - {property: unit, value: pesos}
      - name: aguinaldos
        description: The part of pagos that is aguinaldo.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'La parte de pagos que es aguinaldo.'}
          - {property: unit, value: pesos}
      - name: pagos_vencidos
        description: Payments already due when their policies were issued.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Pagos que ya estaban vencidos al emitirse sus pólizas.'}
          - {property: unit, value: pesos}
      - name: devoluciones
        description: Reserva matemática returned to the institute.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Reserva matemática devuelta al instituto.'}
          - {property: unit, value: pesos}
      - name: devolucion_contingencia
        description: Contingency reserve returned with it.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Reserva de contingencia devuelta con ella.'}
          - {property: unit, value: pesos}
      - name: rendimiento
        description: Investment income in pesos, without any that is given as rendimiento_adicional.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: -100000000000000.0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Productos de inversión en pesos, sin los que se indiquen como rendimiento_adicional.'}
          - {property: unit, value: pesos}
      - name: tasa_mercado
        description: The market's real yield for the month. Required under cmg_2009; cusf does not use it.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: -0.1, maximum: 0.1}
        customProperties:
          - {property: descripcion, value: 'Rendimiento real de mercado del mes. Es obligatorio con cmg_2009; cusf no lo usa.'}
          - {property: unit, value: tasa}
      - name: prima_adicional
        description: Risk premium of additional benefits.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Prima de riesgo de los beneficios adicionales.'}
          - {property: unit, value: pesos}
          - {property: default, value: 0}
      - name: pagos_adicional
        description: Payments of additional benefits.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Pagos de beneficios adicionales.'}
          - {property: unit, value: pesos}
          - {property: default, value: 0}
      - name: rendimiento_adicional
        description: Investment income of additional benefits.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: -100000000000000.0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Productos de inversión de los beneficios adicionales.'}
          - {property: unit, value: pesos}
      - name: disposicion_contingencia
        description: Drawn from the contingency reserve.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Monto dispuesto de la reserva de contingencia.'}
          - {property: unit, value: pesos}
          - {property: default, value: 0}
      - name: disposicion_rfi
        description: Drawn from the investment fluctuation reserve.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Monto dispuesto de la reserva para fluctuación de inversiones.'}
          - {property: unit, value: pesos}
          - {property: default, value: 0}
      - name: resultado_neto
        description: 'Under cusf: the month''s net result before the contribution to rfi.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: -100000000000000.0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Con cusf: resultado neto del mes antes de la aportación a la rfi.'}
          - {property: unit, value: pesos}
