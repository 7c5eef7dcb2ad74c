apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.proyeccion_activo
version: 1.0.0
status: active
description:
  purpose: The value of each holding that counts toward the descalce, in pesos of the closing date.
schema:
  - name: proyeccion_activo
    properties:
      - name: instrumento
        description: The holding.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        transformSourceObjects: [inversiones.instrumento]
      - name: k
        description: Years from the closing date.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: valor
        description: Its value at k. Under proyeccion_activos flujos, that of its payments after year k.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [inversiones.monto, inversiones.tasa, inversiones.plazo_dias, inversiones.valuacion]
        customProperties:
          - {property: unit, value: pesos}
