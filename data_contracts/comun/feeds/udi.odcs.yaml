apiVersion: v3.2.0
kind: DataContract
id: calce.comun.udi
version: 1.0.0
status: active
description:
  purpose: Extends the built-in UDI series. A value that contradicts it is refused.
schema:
  - name: udi
    customProperties:
      - {property: descripcion, value: 'Extiende la serie de la UDI que trae calce. Se rechaza un valor que la contradiga.'}
      - {property: aliases, value: [udis]}
    properties:
      - name: fecha
        description: The day.
        logicalType: date
        physicalType: DATE
        primaryKey: true
        required: true
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'El día.'}
      - name: udi
        description: Pesos per UDI.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 1, maximum: 1000}
        customProperties:
          - {property: descripcion, value: 'Pesos por UDI.'}
          - {property: aliases, value: [udis, valor, valor de udis, valor udi, sp68257]}
