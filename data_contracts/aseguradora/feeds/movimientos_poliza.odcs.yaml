apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.movimientos_poliza
version: 1.0.0
status: active
description:
  purpose: Under cusf, each policy's basic flows by month. They must add up to movimientos.
schema:
  - name: movimientos_poliza
    customProperties:
      - {property: descripcion, value: 'Con cusf, los flujos básicos de cada póliza por mes. Deben sumar lo que dice movimientos.'}
    properties:
      - name: poliza
        description: Policy number. Text, so leading zeros count.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Número de póliza. Es texto, así que cuentan los ceros a la izquierda.'}
          - {property: aliases, value: [no de poliza, numero de poliza, num poliza, no poliza, id poliza, num de poliza]}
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
        description: Risk premium.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Prima de riesgo.'}
          - {property: unit, value: pesos}
      - name: pagos
        description: Payments.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Pagos.'}
          - {property: unit, value: pesos}
