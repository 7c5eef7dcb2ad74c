apiVersion: v3.2.0
kind: DataContract
id: calce.patron.planes
version: 1.0.0
status: active
description:
  purpose: Each plan with its definition and assumptions, as they were read.
schema:
  - name: planes
    properties:
      - name: plan
        description: The plan's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: nombre
        description: Its name.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: archivo
        description: The plan file, or the name of the ready-made plan.
        logicalType: string
        physicalType: VARCHAR
      - name: origen
        description: 'Where its obligation comes from: the census, a valuation given in cierre.yaml, a roll-forward, or what a termination plan has committed.'
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: censo}
          - {value: externa}
          - {value: proyeccion}
          - {value: compromiso}
      - name: definicion
        description: The plan, as JSON.
        logicalType: string
        physicalType: VARCHAR
      - name: hipotesis
        description: Its assumptions, as JSON.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: categoria
        description: post_empleo, largo_plazo or terminacion.
        logicalType: string
        physicalType: VARCHAR
      - name: hipotesis_anteriores
        description: Those assumptions of the last valuation that cierre.yaml gives, as JSON. Their rows of tasas have .anterior after the plan's key.
        logicalType: string
        physicalType: VARCHAR
