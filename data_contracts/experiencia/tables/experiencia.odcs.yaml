apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia.experiencia
version: 1.0.0
status: active
description:
  purpose: Exposure and deaths within the window, by lives and weighted by the monthly pension of the family, in pesos of the close.
schema:
  - name: experiencia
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
      - name: parentesco
        businessName: Parentesco
        description: Role in the family.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: edad
        businessName: Edad
        description: 'The age that the valuation uses: that of the policy''s last anniversary.'
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: anio
        businessName: Año
        description: Calendar year.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: exposicion
        businessName: Exposición
        description: Days lived, over 365.25.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: esperadas
        businessName: Esperadas
        description: Exposure times -ln(1 - q), with the basis's improvement.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: reales
        businessName: Reales
        description: Deaths that any close has reported.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: exposicion_monto
        businessName: Exposición por monto
        description: exposicion, weighted by the pension.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: esperadas_monto
        businessName: Esperadas por monto
        description: The same for esperadas.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: reales_monto
        businessName: Reales por monto
        description: The same for reales.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: varianza_monto
        businessName: Varianza por monto
        description: 'esperadas, weighted by the square of the pension: the variance of reales_monto if the table is right.'
        logicalType: number
        physicalType: DOUBLE
        required: true
