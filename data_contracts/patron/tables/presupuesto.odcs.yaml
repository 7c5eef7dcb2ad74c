apiVersion: v3.2.0
kind: DataContract
id: calce.patron.presupuesto
version: 1.0.0
status: active
description:
  purpose: The coming year's net cost, flows and balances, worked out in the close that ends a year.
schema:
  - name: presupuesto
    properties:
      - name: plan
        description: The plan's key, or total.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: cuadro
        description: costo, flujos, obligacion, activos or pasivo_neto.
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
        description: The figure. calce explain takes it, followed by a dot and the plan.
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
        transformSourceObjects: [valuacion_plan.obp, valuacion_plan.costo_laboral, pagos_esperados.total, movimientos.aportaciones, movimientos.pagos_fondo, movimientos.pagos_empresa, movimientos.activos]
        customProperties:
          - {property: unit, value: pesos}
      - name: es_total
        description: Whether it is the sum of the lines above.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
