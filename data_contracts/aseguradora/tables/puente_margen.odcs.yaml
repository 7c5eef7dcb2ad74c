apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.puente_margen
version: 1.0.0
status: active
description:
  purpose: Why the solvency margin moved since the previous close. Empty in a first close.
schema:
  - name: puente_margen
    properties:
      - name: concepto
        description: apertura, capital_garantia, a charge or a deduction, no_explicado or cierre. calce explain knows it as puente_margen.CONCEPTO.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: valor
        description: The margin, or what the line added to it.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [resultados.valor]
        customProperties:
          - {property: unit, value: pesos}
      - name: etiqueta
        description: Its name in the report.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: orden
        description: Its place in the report.
        logicalType: integer
        physicalType: INTEGER
        required: true
