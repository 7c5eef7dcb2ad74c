apiVersion: v3.2.0
kind: DataContract
id: calce.patron.comparativos
version: 1.0.0
status: active
description:
  purpose: Last year's statements, as a first close was given them.
schema:
  - name: comparativos
    properties:
      - name: plan
        description: The plan's key, or total.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: cuadro
        description: situacion, costo, perdidas, obligacion, activos, pasivo_neto or ori.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: orden
        description: The line's place.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: concepto
        description: The figure, as in conciliaciones.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: etiqueta
        description: Its name in the note.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: valor
        description: Its value, with the sign with which it enters the table.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: es_total
        description: Whether it is the sum of the lines above.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
