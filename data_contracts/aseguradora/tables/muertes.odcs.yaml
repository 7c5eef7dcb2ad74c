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
        businessName: Base biométrica
        description: The biometric basis.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: tabla
        businessName: Tabla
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
        businessName: Sexo
        description: H or M.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: edad_desde
        businessName: Edad inicial del decenio
        description: The first age of the ten-year band.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: expuestos
        businessName: Vidas expuestas
        description: Lives at the opening date.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: esperadas
        businessName: Muertes esperadas
        description: Expected deaths.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: reales
        businessName: Muertes reales
        description: Actual deaths.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [integrantes.fecha_baja, integrantes.causa_baja]
