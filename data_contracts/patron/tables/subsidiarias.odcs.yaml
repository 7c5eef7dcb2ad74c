apiVersion: v3.2.0
kind: DataContract
id: calce.patron.subsidiarias
version: 1.0.0
status: active
description:
  purpose: Each subsidiary's disclosure tables, which are the sums of its plans.
schema:
  - name: subsidiarias
    properties:
      - name: subsidiaria
        description: The subsidiary's key.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: nombre
        description: Its name.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: cuadro
        description: As in conciliaciones, or costo_siguiente.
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
        description: The figure. calce explain takes it, followed by a dot and the subsidiary.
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
        transformSourceObjects: [conciliaciones.valor, presupuesto.valor]
        customProperties:
          - {property: unit, value: pesos}
      - name: es_total
        description: Whether it is the sum of the lines above.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
