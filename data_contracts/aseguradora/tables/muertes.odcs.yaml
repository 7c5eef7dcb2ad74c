apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.muertes
version: 1.0.0
status: active
description:
  purpose: Actual against expected deaths in the quarter, among the lives of the opening reserve.
schema:
  - name: muertes
    properties:
      - name: base
        description: The biometric basis.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: tabla
        description: Its table.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        enum:
          - {value: no_invalidos}
          - {value: invalidos}
          - {value: incapacitados}
      - name: sexo
        description: H or M.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: edad_desde
        description: The first age of the ten-year band.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: expuestos
        description: Lives at the opening date.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: esperadas
        description: Expected deaths.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: reales
        description: Actual deaths.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [integrantes.fecha_baja, integrantes.causa_baja]
