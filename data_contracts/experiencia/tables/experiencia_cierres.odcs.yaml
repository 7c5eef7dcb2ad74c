apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia.experiencia_cierres
version: 1.0.0
status: active
description:
  purpose: The closes whose censuses were used, and the window's deaths in the quarter of each.
schema:
  - name: experiencia_cierres
    properties:
      - name: cierre
        description: The close's period.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: version_cierre
        description: Its version.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: sha256
        description: The hash of its manifest.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: esperadas
        description: Expected deaths.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: reales
        description: Reported deaths.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: tardias
        description: Those that only a later close brought.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: no_reportadas
        description: The estimate of those that no close has yet.
        logicalType: number
        physicalType: DOUBLE
        required: true
