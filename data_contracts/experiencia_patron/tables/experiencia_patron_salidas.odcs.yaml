apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia_patron.experiencia_patron_salidas
version: 1.0.0
status: active
description:
  purpose: Each exit that counts.
schema:
  - name: experiencia_patron_salidas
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
      - name: empleado
        businessName: Empleado
        description: Employee number.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: fecha_baja
        businessName: Fecha de baja
        description: As the census has it.
        logicalType: date
        physicalType: DATE
      - name: causa_baja
        businessName: Causa en el censo
        description: The same.
        logicalType: string
        physicalType: VARCHAR
      - name: causa
        businessName: Causa
        description: 'What it counts as: rotacion, muerte, invalidez, retiro or muerte_pensionados.'
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: supuesta
        businessName: Supuesta
        description: Whether no census gives the cause.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
