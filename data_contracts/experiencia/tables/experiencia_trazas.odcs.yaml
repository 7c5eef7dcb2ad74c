apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia.experiencia_trazas
version: 1.0.0
status: active
description:
  purpose: How each main figure of an insurer's experience study was calculated.
schema:
  - name: experiencia_trazas
    properties:
      - name: concepto
        description: The figure.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: valor
        description: Its value.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: formula
        description: Its formula, in the names of other figures. Blank for a figure that is read or summed.
        logicalType: string
        physicalType: VARCHAR
      - name: fundamento
        description: The provision behind it, or where it was read.
        logicalType: string
        physicalType: VARCHAR
      - name: insumos
        description: The figures that its formula mentions.
        logicalType: array
        physicalType: VARCHAR[]
        items: {logicalType: string}
