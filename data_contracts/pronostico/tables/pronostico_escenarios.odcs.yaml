apiVersion: v3.2.0
kind: DataContract
id: calce.pronostico.pronostico_escenarios
version: 1.0.0
status: active
description:
  purpose: How each scenario of a forecast fares.
schema:
  - name: pronostico_escenarios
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
      - name: descripcion
        businessName: Supuestos
        description: What it assumes or changes, in Spanish.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: reaccion_a
        businessName: Reacción a
        description: The same scenario without management's reaction. Blank if it has none.
        logicalType: string
        physicalType: VARCHAR
      - name: cobertura_minima
        businessName: Menor cobertura
        description: The lowest ratio of own funds to the requirement. Blank if there is never a requirement.
        logicalType: number
        physicalType: DOUBLE
      - name: primer_faltante
        businessName: Primer año con faltante
        description: The first year in which own funds are below the requirement, if any.
        logicalType: integer
        physicalType: INTEGER
      - name: primer_anio_sin_fondos
        businessName: Primer año sin fondos propios
        description: The first year in which own funds are negative, if any.
        logicalType: integer
        physicalType: INTEGER
      - name: capital_necesario
        businessName: Capital que evita todo faltante
        description: The largest shortfall of any year.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: cumple
        businessName: Cumple
        description: Whether own funds cover the requirement throughout the base, or are never negative in another scenario.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
