apiVersion: v3.2.0
kind: DataContract
id: calce.patron.curva
version: 1.0.0
status: active
description:
  purpose: The zero-coupon curve, used when the assumptions give no tasa_descuento.
schema:
  - name: curva
    customProperties:
      - {property: descripcion, value: 'La curva cupón cero, que se utiliza cuando las hipótesis no dan tasa_descuento.'}
      - {property: aliases, value: [curva cero, curva de descuento]}
    properties:
      - name: plazo
        description: Term in years.
        logicalType: number
        physicalType: DOUBLE
        primaryKey: true
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 130}
        customProperties:
          - {property: descripcion, value: 'Plazo en años.'}
          - {property: aliases, value: [anios, plazo anios]}
      - name: tasa
        description: Yearly effective zero rate.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: -0.1, maximum: 0.5}
        customProperties:
          - {property: descripcion, value: 'Tasa cupón cero, efectiva anual.'}
          - {property: unit, value: tasa}
          - {property: aliases, value: [tasa cero]}
      - name: base
        description: Whether the rate is nominal or real. It must agree with the assumptions.
        logicalType: string
        physicalType: VARCHAR
        enum:
          - {value: nominal, customProperties: [{property: aliases, value: [nominales]}]}
          - {value: real, customProperties: [{property: aliases, value: [reales]}]}
        customProperties:
          - {property: descripcion, value: 'Si la tasa es nominal o real. Debe coincidir con las hipótesis.'}
