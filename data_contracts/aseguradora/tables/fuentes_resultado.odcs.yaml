apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.fuentes_resultado
version: 1.0.0
status: active
description:
  purpose: The technical result since the previous close, by source. Empty in a first close.
schema:
  - name: fuentes_resultado
    properties:
      - name: concepto
        description: apertura, a source, no_explicado or cierre. calce explain knows it as fuentes_resultado.CONCEPTO.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: valor
        description: The year's result so far, or what the source added to it.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [resultados.valor, analisis_cambio.valor, movimientos.pagos, movimientos.prima_riesgo]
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
