apiVersion: v3.2.0
kind: DataContract
id: calce.comun.controles
version: 1.0.0
status: active
description:
  purpose: One row a reasonableness control. A control with several tests has the figures of the first that failed, or else of its first.
schema:
  - name: controles
    properties:
      - name: codigo
        businessName: Control
        description: The control's code.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: estado
        businessName: Estado
        description: Whether it held, failed, failed and was accepted, or lacked its data.
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: cumple}
          - {value: aviso}
          - {value: aceptado}
          - {value: no_aplica}
      - name: medida
        businessName: Medida
        description: What was measured, as a fraction, a multiple or a count. Empty when the control lacked its data.
        logicalType: number
        physicalType: DOUBLE
      - name: limite
        businessName: Límite
        description: The limit of the measure, with what chance may add; of a range, the nearer end.
        logicalType: number
        physicalType: DOUBLE
      - name: detalle
        businessName: Detalle
        description: In Spanish, each measure; for one that failed, also the likely mistake and the rows that moved it most.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: motivo
        businessName: Motivo de la aceptación
        description: The reason with which it was accepted.
        logicalType: string
        physicalType: VARCHAR
