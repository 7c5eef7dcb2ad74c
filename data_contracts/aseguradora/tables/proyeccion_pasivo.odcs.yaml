apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.proyeccion_pasivo
version: 1.0.0
status: active
description:
  purpose: The run-off of the book to extinction, in pesos of the closing date.
schema:
  - name: proyeccion_pasivo
    properties:
      - name: k
        businessName: Años desde el cierre
        description: Years from the closing date.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: flujo
        businessName: Valor de los pagos básicos del año
        description: The value at k of the basic payments of the year that starts at k. It is not cash.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [reserva_poliza.rmp]
        customProperties:
          - {property: unit, value: pesos}
      - name: rmp
        businessName: Reserva matemática
        description: The reserve expected at k.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [reserva_poliza.rmp]
        customProperties:
          - {property: unit, value: pesos}
      - name: flujo_adicional
        businessName: Valor de los pagos adicionales del año
        description: As flujo, for additional benefits.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [reserva_poliza.rrc]
        customProperties:
          - {property: unit, value: pesos}
      - name: rrc
        businessName: Reserva de riesgos en curso
        description: Their reserve expected at k.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [reserva_poliza.rrc]
        customProperties:
          - {property: unit, value: pesos}
