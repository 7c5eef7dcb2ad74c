apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia_patron.experiencia_patron
version: 1.0.0
status: active
description:
  purpose: Exits from each census to the next, by the age and service of the first.
schema:
  - name: experiencia_patron
    properties:
      - name: desde
        businessName: Desde
        description: The date of a census.
        logicalType: date
        physicalType: DATE
        primaryKey: true
        required: true
      - name: hasta
        businessName: Hasta
        description: That of the next.
        logicalType: date
        physicalType: DATE
        primaryKey: true
        required: true
      - name: causa
        businessName: Causa
        description: rotacion, muerte, invalidez, retiro or muerte_pensionados.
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
        description: The age at which tables are read.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: antiguedad
        businessName: Antigüedad desde
        description: 'The band of service, by its first year: 0, 1, 3, 5, 10 or 20.'
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: expuestos
        businessName: Expuestos
        description: People in service or, for muerte_pensionados, in payment.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: esperadas
        businessName: Esperadas
        description: The exits that the valuation of desde assumed.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: esperadas_vigentes
        businessName: Esperadas con las hipótesis vigentes
        description: The same on the assumptions of the last valuation.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: reales
        businessName: Reales
        description: Actual exits.
        logicalType: integer
        physicalType: INTEGER
        required: true
