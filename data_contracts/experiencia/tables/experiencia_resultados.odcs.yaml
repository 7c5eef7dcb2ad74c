apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia.experiencia_resultados
version: 1.0.0
status: active
description:
  purpose: The main figures of an insurer's experience study.
schema:
  - name: experiencia_resultados
    properties:
      - name: concepto
        businessName: Clave
        description: The figure.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: valor
        businessName: Valor
        description: Its value. Money is to the centavo.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: etiqueta
        businessName: Concepto
        description: Its name in the report.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: orden
        businessName: Orden
        description: Its place in the report.
        logicalType: integer
        physicalType: INTEGER
        required: true
