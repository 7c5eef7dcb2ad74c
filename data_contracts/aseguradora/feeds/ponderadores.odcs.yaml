apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.ponderadores
version: 1.0.0
status: active
description:
  purpose: The weight of each year's shortfall in the DAC. Give this or oferta; cusf needs neither.
schema:
  - name: ponderadores
    customProperties:
      - {property: descripcion, value: 'El ponderador del faltante de cada año en el DAC. Entregue esta tabla u oferta; cusf no necesita ninguna.'}
    properties:
      - name: k
        description: Year of the projection, from 1 with no gaps.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
        logicalTypeOptions: {minimum: 1, maximum: 150}
        customProperties:
          - {property: descripcion, value: 'Año de la proyección, desde 1 y sin saltos.'}
      - name: ponderador
        description: The weight.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'El ponderador.'}
          - {property: unit, value: fraccion}
