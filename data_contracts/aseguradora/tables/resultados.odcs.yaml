apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.resultados
version: 1.0.0
status: active
description:
  purpose: The figures of the close.
schema:
  - name: resultados
    properties:
      - name: tipo
        description: aseguradora, or mensual in the close of a month.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: concepto
        description: The figure.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: valor
        description: Its value.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [reserva_poliza.rmp, reserva_poliza.rrc, fondo_especial.aportacion, descalce.valor_presente, inversiones.monto]
        customProperties:
          - {property: unit, value: pesos}
      - name: etiqueta
        description: Its name in the report.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: orden
        description: Its place in the report.
        logicalType: integer
        physicalType: INTEGER
        required: true
