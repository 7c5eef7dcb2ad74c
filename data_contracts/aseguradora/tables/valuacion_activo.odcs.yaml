apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.valuacion_activo
version: 1.0.0
status: active
description:
  purpose: The yield and duration of each holding that is afecto.
schema:
  - name: valuacion_activo
    properties:
      - name: instrumento
        businessName: Instrumento
        description: The holding.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        transformSourceObjects: [inversiones.instrumento]
      - name: monto
        businessName: Monto
        description: Its value at the closing date.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [inversiones.monto]
        customProperties:
          - {property: unit, value: pesos}
      - name: plazo_dias
        businessName: Días por vencer
        description: Days to its last payment.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: tasa
        businessName: Tasa real efectiva
        description: The real effective yearly rate, on days/365, at which its flows are worth monto.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [inversiones.monto, inversiones.tasa, inversiones.titulos, inversiones.valor_nominal, inversiones.tasa_cupon, flujos.monto]
        customProperties:
          - {property: unit, value: tasa}
      - name: tasa_cotizada
        businessName: Tasa cotizada
        description: With titles, that yield as the market quotes it, in the holding's currency and on days/360.
        logicalType: number
        physicalType: DOUBLE
        customProperties:
          - {property: unit, value: tasa}
      - name: interes_devengado
        businessName: Interés devengado
        description: With titles, the part of the running coupon that has accrued.
        logicalType: number
        physicalType: DECIMAL(18,2)
        customProperties:
          - {property: unit, value: pesos}
      - name: cupones_12m
        businessName: Cupones a doce meses
        description: 'Coupons that count as short-term: as given, or from its flows.'
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [inversiones.cupones_12m]
        customProperties:
          - {property: unit, value: pesos}
      - name: duracion
        businessName: Duración
        description: Macaulay duration, in years of 365 days.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [flujos_activo.monto]
      - name: duracion_modificada
        businessName: Duración modificada
        description: The relative fall in value for a rise in tasa.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: convexidad
        businessName: Convexidad
        description: The second derivative of the value by tasa, over the value.
        logicalType: number
        physicalType: DOUBLE
        required: true
