apiVersion: v3.2.0
kind: DataContract
id: calce.patron.tasas
version: 1.0.0
status: active
description:
  purpose: The values that each plan's assumptions take from the feed's tables.
schema:
  - name: tasas
    properties:
      - name: plan
        businessName: Plan
        description: The plan's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: concepto
        businessName: Hipótesis
        description: The assumption.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: sexo
        businessName: Sexo
        description: H, M, or ambos.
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
        transformSourceObjects: [decrementos.edad]
      - name: antiguedad
        businessName: Antigüedad desde
        description: Completed years of service from which it holds.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
        transformSourceObjects: [decrementos.antiguedad]
      - name: valor
        businessName: Valor
        description: The rate or value, before any factor or age adjustment.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [decrementos.mortalidad, decrementos.invalidez, decrementos.rotacion, decrementos.retiro]
      - name: archivo
        businessName: Archivo
        description: The file that gave it.
        logicalType: string
        physicalType: VARCHAR
        required: true
