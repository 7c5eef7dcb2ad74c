apiVersion: v3.2.0
kind: DataContract
id: calce.estres.estres_descalce
version: 1.0.0
status: active
description:
  purpose: Assets against liabilities by year in each stress scenario, by the method in force.
schema:
  - name: estres_descalce
    properties:
      - name: escenario
        businessName: Escenario
        description: The scenario. base is the close with no shock.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: k
        businessName: Años desde el cierre
        description: Years after the close.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: activo
        businessName: Activo
        description: Projected assets.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: pasivo
        businessName: Pasivo
        description: Projected liabilities.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: descalce
        businessName: Descalce
        description: The shortfall of assets, at least 0.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
