apiVersion: v3.2.0
kind: DataContract
id: calce.conciliacion_patron.conciliacion_empleado
version: 1.0.0
status: active
description:
  purpose: Each employee's obligation in the other valuation and in calce.
schema:
  - name: conciliacion_empleado
    properties:
      - name: empleado
        businessName: Empleado
        description: Employee number.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: plan
        businessName: Plan
        description: The plan's key in cierre.yaml, or todos.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: externa
        businessName: Otra valuación
        description: Its obp. Blank if it lacks the row.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [obligaciones_externas.obp]
        customProperties:
          - {property: unit, value: pesos}
      - name: calce
        businessName: calce
        description: The obp that the close published. Blank if it lacks the row.
        logicalType: number
        physicalType: DECIMAL(18,2)
        customProperties:
          - {property: unit, value: pesos}
      - name: diferencia
        businessName: Diferencia
        description: calce less externa.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: causa
        businessName: Causa
        description: coincide, sin_explicar, solo_externa or solo_calce.
        logicalType: string
        physicalType: VARCHAR
        required: true
