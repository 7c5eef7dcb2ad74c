apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia_patron.experiencia_patron_efecto
version: 1.0.0
status: active
description:
  purpose: Each plan that shares the assumptions, valued again on the adjusted rates.
schema:
  - name: experiencia_patron_efecto
    properties:
      - name: plan
        description: The plan's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: cierre
        description: The last close that valued a census.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: obp
        description: Its obligation, as published.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: obp_ajustada
        description: The same on the adjusted rates, at the same discount rate.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
