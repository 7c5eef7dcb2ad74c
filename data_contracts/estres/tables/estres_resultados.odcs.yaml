apiVersion: v3.2.0
kind: DataContract
id: calce.estres.estres_resultados
version: 1.0.0
status: active
description:
  purpose: Every result of each stress scenario, beside the published one.
schema:
  - name: estres_resultados
    properties:
      - name: escenario
        businessName: Escenario
        description: The scenario. base is the close with no shock.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: concepto
        businessName: Clave
        description: The figure.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: valor
        businessName: Valor en el escenario
        description: Its value in the scenario.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: base
        businessName: Valor sin choque
        description: Its value with no shock. Blank if the close's rule set has no such figure.
        logicalType: number
        physicalType: DECIMAL(18,2)
        customProperties:
          - {property: unit, value: pesos}
      - name: diferencia
        businessName: Diferencia
        description: valor less base.
        logicalType: number
        physicalType: DECIMAL(18,2)
        customProperties:
          - {property: unit, value: pesos}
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
