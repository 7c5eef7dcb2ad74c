apiVersion: v3.2.0
kind: DataContract
id: calce.comun.inpc
version: 1.0.0
status: active
description:
  purpose: The fortnightly INPC, from which the UDI is extended by Banco de México's rule. Start no later than the last fortnight that the known UDI reflects.
schema:
  - name: inpc
    customProperties:
      - {property: after_format_1, value: true}
      - {property: descripcion, value: 'El INPC quincenal, con el que se extiende la UDI por la regla del Banco de México. Empiece a más tardar en la última quincena que refleja la UDI conocida.'}
      - {property: aliases, value: [inpc quincenal]}
    properties:
      - name: mes
        description: The month.
        logicalType: date
        physicalType: DATE
        primaryKey: true
        required: true
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'El mes.'}
          - {property: unit, value: mes}
      - name: quincena
        description: Its first or its second half.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
        logicalTypeOptions: {minimum: 1, maximum: 2}
        customProperties:
          - {property: descripcion, value: 'Su primera o su segunda mitad.'}
      - name: inpc
        description: The index, with the three decimals that INEGI publishes.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 1, maximum: 10000}
        customProperties:
          - {property: descripcion, value: 'El índice, con los tres decimales que publica el INEGI.'}
          - {property: aliases, value: [indice, valor]}
