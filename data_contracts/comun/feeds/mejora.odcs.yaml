apiVersion: v3.2.0
kind: DataContract
id: calce.comun.mejora
version: 1.0.0
status: active
description:
  purpose: A user's mortality improvement, named in cierre.yaml with its anio_base.
schema:
  - name: mejora
    customProperties:
      - {property: descripcion, value: 'Una tabla propia de mejora de la mortalidad, indicada en cierre.yaml con su anio_base.'}
      - {property: named_in_settings, value: true}
    properties:
      - name: edad
        description: Age, with no gaps.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 130}
        customProperties:
          - {property: descripcion, value: 'Edad, sin saltos.'}
          - {property: aliases, value: [x]}
      - name: tm_hombres
        description: Men's yearly improvement.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: -0.2, maximum: 0.2}
        customProperties:
          - {property: descripcion, value: 'Mejora anual de los hombres.'}
          - {property: unit, value: tasa}
          - {property: aliases, value: [hombres tm, hombres]}
      - name: tm_mujeres
        description: Women's yearly improvement.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: -0.2, maximum: 0.2}
        customProperties:
          - {property: descripcion, value: 'Mejora anual de las mujeres.'}
          - {property: unit, value: tasa}
          - {property: aliases, value: [mujeres tm, mujeres]}
