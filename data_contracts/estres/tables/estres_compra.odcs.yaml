apiVersion: v3.2.0
kind: DataContract
id: calce.estres.estres_compra
version: 1.0.0
status: active
description:
  purpose: The cheapest purchase that removes the descalce. One row an instrument on offer.
schema:
  - name: estres_compra
    properties:
      - name: instrumento
        description: The instrument.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: monto
        description: What to buy of it. Blank when no purchase is enough.
        logicalType: number
        physicalType: DECIMAL(18,2)
        customProperties:
          - {property: unit, value: pesos}
      - name: disponible
        description: The most that was on offer.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: titulos
        description: How many titles monto buys, for an instrument that has them.
        logicalType: number
        physicalType: DOUBLE
