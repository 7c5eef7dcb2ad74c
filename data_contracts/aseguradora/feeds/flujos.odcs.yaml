apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.flujos
version: 1.0.0
status: active
description:
  purpose: Every payment still to come of an irregular holding. They replace the schedule of its titles.
schema:
  - name: flujos
    customProperties:
      - {property: after_format_1, value: true}
      - {property: descripcion, value: 'Todos los pagos por cobrar de un instrumento irregular. Sustituyen el calendario de sus títulos.'}
    properties:
      - name: instrumento
        description: A holding of inversiones.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Un instrumento de inversiones.'}
      - name: fecha
        description: The day of the payment.
        logicalType: date
        physicalType: DATE
        primaryKey: true
        required: true
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Fecha del pago.'}
          - {property: unit, value: vencimiento}
      - name: monto
        description: Interest and principal of the whole holding, in its own currency.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Intereses y principal de toda la posición, en su moneda.'}
          - {property: aliases, value: [importe]}
          - {property: amount, value: true}
