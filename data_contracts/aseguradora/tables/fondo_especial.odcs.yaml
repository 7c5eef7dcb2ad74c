apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.fondo_especial
version: 1.0.0
status: active
description:
  purpose: What each month owes to the fondo especial.
schema:
  - name: fondo_especial
    properties:
      - name: mes
        description: The month's last day.
        logicalType: date
        physicalType: DATE
        primaryKey: true
        required: true
      - name: fondo
        description: IMSS or ISSSTE under cusf; unico under cmg_2009.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: aportacion
        description: The contribution.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_mes.rmp, movimientos.prima_riesgo, movimientos.devolucion_contingencia]
        customProperties:
          - {property: unit, value: pesos}
      - name: fecha_limite
        description: When it is due.
        logicalType: date
        physicalType: DATE
        required: true
      - name: estimado
        description: Whether the split by institute is an estimate, since premiums were not given by policy.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
