apiVersion: v3.2.0
kind: DataContract
id: calce.cotizacion.cotizacion_flujos
version: 1.0.0
status: active
description:
  purpose: All the prospects together at their offered rates, by year since each one's issue. Empty with no rendimiento.
schema:
  - name: cotizacion_flujos
    properties:
      - name: k
        businessName: Año
        description: Years since the issue. Balances are at k; flows are of the year that ends at k, or of the issue.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: reserva
        businessName: Reserva
        description: rmp and rrc.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: contingencia
        businessName: Contingencia
        description: The contingency reserve.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: capital
        businessName: Capital
        description: The capital that is held.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: rendimiento
        businessName: Rendimiento
        description: What all three earn, once the year's payments and expenses are set aside.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: pagos
        businessName: Pagos
        description: Pensions and additional benefits, valued at the start of their year.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: gastos
        businessName: Gastos
        description: Expenses.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: fondo_especial
        businessName: Al fondo especial
        description: The contingency that is released to the fund.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: impuestos
        businessName: Impuestos
        description: Tax on profit. A loss saves tax at once.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: flujo
        businessName: Flujo de los accionistas
        description: What the shareholders take out, or put in if negative.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
