apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.desercion
version: 1.0.0
status: active
description:
  purpose: A user's school dropout table, named in cierre.yaml.
schema:
  - name: desercion
    customProperties:
      - {property: descripcion, value: 'Una tabla propia de deserción escolar, indicada en cierre.yaml.'}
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
      - name: qx
        description: Yearly dropout rate.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Tasa anual de deserción.'}
          - {property: probability, value: true}
          - {property: unit, value: tasa}
          - {property: aliases, value: [qx d, desercion]}
