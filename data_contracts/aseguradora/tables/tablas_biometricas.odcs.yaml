apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.tablas_biometricas
version: 1.0.0
status: active
description:
  purpose: Every table of every basis that the close could use, the built-in ones included.
schema:
  - name: tablas_biometricas
    properties:
      - name: base
        description: The basis.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: tabla
        description: Which of its tables.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        enum:
          - {value: no_invalidos}
          - {value: invalidos}
          - {value: desercion}
          - {value: mejora_no_invalidos}
          - {value: mejora_invalidos}
          - {value: incapacitados}
          - {value: mejora_incapacitados}
      - name: edad
        description: Age.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
        transformSourceObjects: [mortalidad.edad]
      - name: hombres
        description: Men's yearly rate.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [mortalidad.qx_hombres, mortalidad.qx, desercion.qx, mejora.tm_hombres]
      - name: mujeres
        description: Women's yearly rate.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [mortalidad.qx_mujeres, mortalidad.qx, desercion.qx, mejora.tm_mujeres]
      - name: anio_base
        description: The year from which an improvement counts.
        logicalType: integer
        physicalType: INTEGER
