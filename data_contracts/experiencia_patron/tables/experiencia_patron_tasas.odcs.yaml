apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia_patron.experiencia_patron_tasas
version: 1.0.0
status: active
description:
  purpose: The last valuation's rates, each times its factor.
schema:
  - name: experiencia_patron_tasas
    properties:
      - name: concepto
        businessName: Hipótesis
        description: The assumption.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: sexo
        businessName: Sexo
        description: H or M.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: edad
        businessName: Edad
        description: Age.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: antiguedad
        businessName: Antigüedad
        description: Completed years of service from which it holds.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: valor
        businessName: Tasa
        description: The adjusted rate.
        logicalType: number
        physicalType: DOUBLE
        required: true
