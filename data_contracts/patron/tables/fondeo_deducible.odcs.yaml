apiVersion: v3.2.0
kind: DataContract
id: calce.patron.fondeo_deducible
version: 1.0.0
status: active
description:
  purpose: The coming year's contribution that the valuation supports for income tax, for each plan that asks for it.
schema:
  - name: fondeo_deducible
    properties:
      - name: plan
        businessName: Plan
        description: The plan's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: metodo
        businessName: Método
        description: The funding method.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: costo_normal
        businessName: Costo normal
        description: The coming year's normal cost.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [financiamiento.costo_normal]
        customProperties:
          - {property: unit, value: pesos}
      - name: servicios_pasados
        businessName: Servicios pasados por financiar
        description: The liability that the fund lacks.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [financiamiento.no_financiado]
        customProperties:
          - {property: unit, value: pesos}
      - name: anios
        businessName: Años
        description: The years over which that is spread.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: cuota_servicios_pasados
        businessName: Parte anual de los servicios pasados
        description: One year's even part of it.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [financiamiento.no_financiado]
        customProperties:
          - {property: unit, value: pesos}
      - name: deducible
        businessName: Aportación deducible
        description: The normal cost and that part, less any surplus.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [financiamiento.costo_normal, financiamiento.no_financiado]
        customProperties:
          - {property: unit, value: pesos}
      - name: aportacion_directa
        businessName: Aportación a las cuentas
        description: What a defined-contribution plan puts into the accounts in the year.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [valuacion_plan.costo_laboral]
        customProperties:
          - {property: unit, value: pesos}
      - name: no_deducible
        businessName: Aportación no deducible
        description: The part of that above deducible.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [valuacion_plan.costo_laboral]
        customProperties:
          - {property: unit, value: pesos}
      - name: proporcion_gubernamental
        businessName: Proporción en valores gubernamentales
        description: The share of the fund in federal securities or debt funds, when it is given.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [movimientos.activos]
        customProperties:
          - {property: unit, value: tasa}
