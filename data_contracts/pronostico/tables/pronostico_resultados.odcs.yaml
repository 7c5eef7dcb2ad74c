apiVersion: v3.2.0
kind: DataContract
id: calce.pronostico.pronostico_resultados
version: 1.0.0
status: active
description:
  purpose: The main figures of each scenario of a forecast, under the names that calce explain takes.
schema:
  - name: pronostico_resultados
    properties:
      - name: escenario
        businessName: Escenario
        description: The scenario. One that ends in _con_reaccion has management's reaction.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: concepto
        businessName: Clave
        description: The figure, with its year in brackets.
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
      - name: orden
        businessName: Orden
        description: Its place in the scenario.
        logicalType: integer
        physicalType: INTEGER
        required: true
