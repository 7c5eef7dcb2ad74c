apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.duraciones
version: 1.0.0
status: active
description:
  purpose: The yield, duration and convexity of each side.
schema:
  - name: duraciones
    properties:
      - name: lado
        description: The holdings, averaged by monto, or rmp + rrc.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        enum:
          - {value: activo}
          - {value: pasivo}
      - name: valor
        description: Its value at the closing date.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: tasa
        description: Its real yearly yield.
        logicalType: number
        physicalType: DOUBLE
        required: true
        customProperties:
          - {property: unit, value: tasa}
      - name: duracion
        description: Macaulay duration, in years of 365 days.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [valuacion_activo.duracion, calce_flujos.pasivos]
      - name: duracion_modificada
        description: The relative fall in value for a rise in tasa.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: convexidad
        description: The second derivative of the value by tasa, over the value.
        logicalType: number
        physicalType: DOUBLE
        required: true
