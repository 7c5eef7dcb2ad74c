apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia_patron.experiencia_patron_resumen
version: 1.0.0
status: active
description:
  purpose: Actual over expected exits, in all and by group.
schema:
  - name: experiencia_patron_resumen
    properties:
      - name: causa
        description: rotacion, muerte, invalidez, retiro or muerte_pensionados.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: corte
        description: total, hasta, sexo, edad or antiguedad.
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
      - name: expuestos
        description: People, once for each census.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: esperadas
        description: The exits that were assumed.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: reales
        description: Actual exits.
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
      - name: orden
        description: Its place in the report.
        logicalType: integer
        physicalType: INTEGER
        required: true
