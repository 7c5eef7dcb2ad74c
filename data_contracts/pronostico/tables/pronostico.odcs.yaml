apiVersion: v3.2.0
kind: DataContract
id: calce.pronostico.pronostico
version: 1.0.0
status: active
description:
  purpose: Balance sheet, income, capital and own funds, by scenario and year, in pesos of the closing date.
schema:
  - name: pronostico
    properties:
      - name: orden
        businessName: Orden
        description: The scenario's place in the plan. The base is 0.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: escenario
        businessName: Escenario
        description: The scenario. One that ends in _con_reaccion has management's reaction.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: anio
        businessName: Año
        description: Years since the close, which is year 0.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: concepto
        businessName: Clave
        description: The figure. A flow is that of twelve months, except in year 0, where it is the close's own.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: valor
        businessName: Valor
        description: Its value.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: etiqueta
        businessName: Concepto
        description: Its name in the report.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: fecha
        businessName: Fecha
        description: The last day of the year.
        logicalType: date
        physicalType: DATE
        required: true
