apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.oferta
version: 1.0.0
status: active
description:
  purpose: The market's supply of instruments by maturity, from which weights are worked out with the parameter base_sector.
schema:
  - name: oferta
    customProperties:
      - {property: descripcion, value: 'La oferta de instrumentos del mercado por plazo, de la que se obtienen los ponderadores con el parámetro base_sector.'}
    properties:
      - name: k
        description: Years to maturity.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
        logicalTypeOptions: {minimum: 1, maximum: 150}
        customProperties:
          - {property: descripcion, value: 'Años por vencer.'}
      - name: monto
        description: Amount on offer.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Monto ofrecido.'}
          - {property: unit, value: pesos}
      - name: bursatilidad
        description: The part of it that can be traded.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'La parte de ese monto que puede negociarse.'}
          - {property: unit, value: fraccion}
