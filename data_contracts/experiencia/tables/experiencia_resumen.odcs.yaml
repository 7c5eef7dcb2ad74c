apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia.experiencia_resumen
version: 1.0.0
status: active
description:
  purpose: Actual over expected deaths, in all and by group.
schema:
  - name: experiencia_resumen
    properties:
      - name: corte
        description: total, tabla, sexo, parentesco, edad or anio.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: grupo
        description: The group within it.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: exposicion
        description: Years lived.
        logicalType: number
        physicalType: DOUBLE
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
      - name: razon
        businessName: Razón
        description: reales over esperadas. Blank where none are expected.
        logicalType: number
        physicalType: DOUBLE
      - name: inferior
        businessName: Desde
        description: The lower limit of its exact Poisson interval at 95%.
        logicalType: number
        physicalType: DOUBLE
      - name: superior
        businessName: Hasta
        description: The upper limit.
        logicalType: number
        physicalType: DOUBLE
      - name: razon_monto
        description: The ratio, weighted by the pension.
        logicalType: number
        physicalType: DOUBLE
      - name: inferior_monto
        description: The lower limit of its normal interval at 95%. Blank with no deaths.
        logicalType: number
        physicalType: DOUBLE
      - name: superior_monto
        description: The upper limit.
        logicalType: number
        physicalType: DOUBLE
      - name: orden
        description: Its place in the report.
        logicalType: integer
        physicalType: INTEGER
        required: true
