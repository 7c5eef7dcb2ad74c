apiVersion: v3.2.0
kind: DataContract
id: calce.conciliacion.conciliacion_resultados
version: 1.0.0
status: active
description:
  purpose: The bridge from the other system's total to calce's, by cause.
schema:
  - name: conciliacion_resultados
    properties:
      - name: concepto
        businessName: Clave
        description: externa, then each cause, then calce. Those before calce add up to it.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: valor
        businessName: Importe
        description: Its amount.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: casos
        businessName: Casos
        description: How many rows have that cause or, for a total, that figure.
        logicalType: integer
        physicalType: BIGINT
        required: true
      - name: etiqueta
        businessName: Concepto
        description: Its name in the report.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: orden
        businessName: Orden
        description: Its place in the report.
        logicalType: integer
        physicalType: INTEGER
        required: true
