apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.flujos_activo
version: 1.0.0
status: active
description:
  purpose: Every payment still to come of each holding that is afecto.
schema:
  - name: flujos_activo
    properties:
      - name: instrumento
        businessName: Instrumento
        description: The holding.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        transformSourceObjects: [inversiones.instrumento]
      - name: fecha
        businessName: Fecha de pago
        description: The day of the payment.
        logicalType: date
        physicalType: DATE
        primaryKey: true
        required: true
        transformSourceObjects: [inversiones.fecha_vencimiento, inversiones.plazo_dias, inversiones.dias_cupon, flujos.fecha]
      - name: monto
        businessName: Cupón y principal
        description: Coupon and principal, in pesos of the closing date.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [inversiones.monto, inversiones.tasa, inversiones.titulos, inversiones.valor_nominal, inversiones.tasa_cupon, flujos.monto]
        customProperties:
          - {property: unit, value: pesos}
