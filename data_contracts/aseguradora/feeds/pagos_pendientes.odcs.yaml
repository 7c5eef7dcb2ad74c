apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.pagos_pendientes
version: 1.0.0
status: active
description:
  purpose: Payments that fell due and were not collected on time. They make the reserve ropc.
schema:
  - name: pagos_pendientes
    customProperties:
      - {property: descripcion, value: 'Pagos que vencieron y no se cobraron a tiempo. Forman la reserva ropc.'}
    properties:
      - name: poliza
        description: Policy number. Text, so leading zeros count.
        logicalType: string
        physicalType: VARCHAR
        required: true
        customProperties:
          - {property: descripcion, value: 'Número de póliza. Es texto, así que cuentan los ceros a la izquierda.'}
          - {property: aliases, value: [no de poliza, numero de poliza, num poliza, no poliza, id poliza, num de poliza]}
      - name: concepto
        description: What is owed.
        logicalType: string
        physicalType: VARCHAR
        required: true
        customProperties:
          - {property: descripcion, value: 'Qué se adeuda.'}
      - name: fecha_vencimiento
        description: When it fell due.
        logicalType: date
        physicalType: DATE
        required: true
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Cuándo venció.'}
          - {property: aliases, value: [f vencimiento]}
      - name: monto
        description: Amount owed.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Monto adeudado.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [importe]}
      - name: fecha_pago
        description: When it was paid.
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Cuándo se pagó.'}
          - {property: aliases, value: [f pago]}
