apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia_patron.experiencia_patron_factores
version: 1.0.0
status: active
description:
  purpose: The adjustment of the rates of each cause but retirement.
schema:
  - name: experiencia_patron_factores
    properties:
      - name: causa
        description: The cause.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: esperadas_vigentes
        description: Expected exits, on the assumptions of the last valuation.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: reales
        description: Actual exits.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: razon
        description: reales over esperadas_vigentes. Blank where none are expected.
        logicalType: number
        physicalType: DOUBLE
      - name: credibilidad
        description: 'By limited fluctuation: the square root of reales over 1,082, and at most 1.'
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: factor
        description: 1 + credibilidad (razon - 1). It multiplies the rates.
        logicalType: number
        physicalType: DOUBLE
        required: true
