apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.beneficios_adicionales
version: 1.0.0
status: active
description:
  purpose: One row an additional benefit. Together they make the reserve rrc.
schema:
  - name: beneficios_adicionales
    customProperties:
      - {property: descripcion, value: 'Una fila por beneficio adicional. En conjunto forman la reserva rrc.'}
      - {property: aliases, value: [adicionales]}
    properties:
      - name: poliza
        description: Policy number. Text, so leading zeros count.
        logicalType: string
        physicalType: VARCHAR
        required: true
        customProperties:
          - {property: descripcion, value: 'Número de póliza. Es texto, así que cuentan los ceros a la izquierda.'}
          - {property: aliases, value: [no de poliza, numero de poliza, num poliza, no poliza, id poliza, num de poliza]}
      - name: tipo
        description: incremento adds a fraction of the basic flows; renta pays monto a year; vida pays it on death; dotal on death or on survival to fecha_fin.
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: incremento}
          - {value: renta}
          - {value: vida}
          - {value: dotal}
        customProperties:
          - {property: descripcion, value: 'incremento agrega una fracción de los flujos básicos; renta paga monto al año; vida lo paga al fallecimiento; dotal, al fallecimiento o al llegar con vida a fecha_fin.'}
      - name: monto
        description: A fraction for incremento; otherwise pesos of the policy's fecha_cuantia.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Una fracción si es incremento; en otro caso, pesos de la fecha_cuantia de la póliza.'}
          - {property: amount, value: true}
          - {property: unit, value: fraccion}
      - name: integrante
        description: 'The member on whose life or right the benefit depends. Default: the titular.'
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'El integrante de cuya vida o derecho depende el beneficio. Por omisión, el titular.'}
      - name: heredable
        description: 'For incremento: whether it goes on after the member''s right ends.'
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: descripcion, value: 'Para incremento: si continúa cuando termina el derecho del integrante.'}
          - {property: default, value: true}
      - name: fecha_fin
        description: First day without the benefit. Required for dotal.
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Primer día sin el beneficio. Obligatoria para dotal.'}
          - {property: unit, value: vencimiento}
