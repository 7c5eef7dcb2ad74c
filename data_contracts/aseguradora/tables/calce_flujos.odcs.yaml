apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.calce_flujos
version: 1.0.0
status: active
description:
  purpose: Each year's cash in and cash out, in pesos of the closing date.
schema:
  - name: calce_flujos
    properties:
      - name: k
        businessName: Año desde el cierre
        description: The year that ends 365 k days after the closing date, from 1.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: activos
        businessName: Cobros
        description: Coupons and principal of the holdings.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [flujos_activo.monto]
        customProperties:
          - {property: unit, value: pesos}
      - name: pasivos
        businessName: Pagos esperados
        description: Expected payments of basic and additional benefits, not discounted.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [polizas.cuantia_basica, beneficios_adicionales.monto]
        customProperties:
          - {property: unit, value: pesos}
