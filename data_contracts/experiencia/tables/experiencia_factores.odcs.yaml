apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia.experiencia_factores
version: 1.0.0
status: active
description:
  purpose: The adjustment of each life table that had anyone exposed.
schema:
  - name: experiencia_factores
    properties:
      - name: base
        businessName: Base
        description: The biometric basis.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: tabla
        businessName: Tabla
        description: no_invalidos, invalidos or incapacitados.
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
      - name: esperadas
        description: Expected deaths.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: reales
        description: Reported deaths.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: no_reportadas
        description: Its share of the deaths still to be reported.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: razon_completa
        description: reales and no_reportadas, over esperadas.
        logicalType: number
        physicalType: DOUBLE
      - name: credibilidad
        description: 'By limited fluctuation: the square root of reales over 1,082, and at most 1.'
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: factor
        description: 1 + credibilidad (razon_completa - 1). It multiplies the force of mortality.
        logicalType: number
        physicalType: DOUBLE
        required: true
