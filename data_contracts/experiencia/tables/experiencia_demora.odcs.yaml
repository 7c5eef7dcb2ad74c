apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia.experiencia_demora
version: 1.0.0
status: active
description:
  purpose: How late deaths are reported, over every close, whatever the window.
schema:
  - name: experiencia_demora
    properties:
      - name: demora
        description: Quarters from the close of a death to the first that brings it.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: muertes
        description: Deaths reported with that delay.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: proporcion
        description: The estimated share of all deaths that are, allowing for the quarters too recent to show it.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: acumulada
        description: The same, up to that delay.
        logicalType: number
        physicalType: DOUBLE
        required: true
