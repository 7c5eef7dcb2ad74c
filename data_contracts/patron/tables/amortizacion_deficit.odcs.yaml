apiVersion: v3.2.0
kind: DataContract
id: calce.patron.amortizacion_deficit
version: 1.0.0
status: active
description:
  purpose: The unfunded liability of the plan's funding method, paid off in three ways.
schema:
  - name: amortizacion_deficit
    properties:
      - name: plan
        businessName: Plan
        description: The plan's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: esquema
        businessName: Esquema
        description: lineal, nivelada, or salario for a level share of pay.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: anio
        businessName: Año de la proyección
        description: Year of the projection; 1 is the twelve months after the close.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: saldo
        businessName: Saldo al inicio del año
        description: The balance at the start of the year.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [financiamiento.no_financiado]
        customProperties:
          - {property: unit, value: pesos}
      - name: pago
        businessName: Pago al inicio del año
        description: The payment at the start of the year.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [financiamiento.no_financiado]
        customProperties:
          - {property: unit, value: pesos}
