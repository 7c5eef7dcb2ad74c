apiVersion: v3.2.0
kind: DataContract
id: calce.comun.mortalidad
version: 1.0.0
status: active
description:
  purpose: 'A user''s life table, named in cierre.yaml: qx_hombres and qx_mujeres, or qx for both.'
schema:
  - name: mortalidad
    customProperties:
      - {property: descripcion, value: 'Una tabla propia de mortalidad, indicada en cierre.yaml: qx_hombres y qx_mujeres, o qx para ambos.'}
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
      - name: qx_hombres
        description: Men's yearly death rate.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Tasa anual de mortalidad de los hombres.'}
          - {property: probability, value: true}
          - {property: unit, value: tasa}
          - {property: aliases, value: [hombres qx, hombres, qx h]}
      - name: qx_mujeres
        description: Women's yearly death rate.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Tasa anual de mortalidad de las mujeres.'}
          - {property: probability, value: true}
          - {property: unit, value: tasa}
          - {property: aliases, value: [mujeres qx, mujeres, qx m]}
      - name: qx
        description: Yearly death rate for both sexes.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Tasa anual de mortalidad para ambos sexos.'}
          - {property: probability, value: true}
          - {property: unit, value: tasa}
