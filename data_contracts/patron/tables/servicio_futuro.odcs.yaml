apiVersion: v3.2.0
kind: DataContract
id: calce.patron.servicio_futuro
version: 1.0.0
status: active
description:
  purpose: The future service of those expected to benefit, by year.
schema:
  - name: servicio_futuro
    properties:
      - name: plan
        businessName: Plan
        description: The plan's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: anio
        businessName: Año de la proyección
        description: Year of the projection; 1 is the twelve months after the close.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: servicio
        businessName: Años-persona de servicio
        description: Person-years.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [tasas.valor, planes.hipotesis]
      - name: proporcion
        businessName: Proporción del total
        description: The year's share of them all.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [tasas.valor, planes.hipotesis]
        customProperties:
          - {property: unit, value: fraccion}
