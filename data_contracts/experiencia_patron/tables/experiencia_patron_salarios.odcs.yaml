apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia_patron.experiencia_patron_salarios
version: 1.0.0
status: active
description:
  purpose: The yearly rise in the base pay of those in service in two censuses, whole years apart.
schema:
  - name: experiencia_patron_salarios
    properties:
      - name: desde
        businessName: Desde
        description: The date of a census.
        logicalType: date
        physicalType: DATE
        primaryKey: true
        required: true
      - name: hasta
        businessName: Hasta
        description: That of the next.
        logicalType: date
        physicalType: DATE
        primaryKey: true
        required: true
      - name: grupo
        description: total, or a band of ages.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: personas
        description: People.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: nomina_inicial
        description: Their yearly pay at desde.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: nomina_final
        description: The same at hasta; in pesos of desde if the assumptions are real.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: supuesto
        description: The rise that the valuation of desde assumed, with merit.
        logicalType: number
        physicalType: DOUBLE
        required: true
        customProperties:
          - {property: unit, value: tasa}
      - name: real
        description: The actual rise.
        logicalType: number
        physicalType: DOUBLE
        required: true
        customProperties:
          - {property: unit, value: tasa}
      - name: inferior
        description: The lower limit of its normal interval at 95%. Blank for one person.
        logicalType: number
        physicalType: DOUBLE
        customProperties:
          - {property: unit, value: tasa}
      - name: superior
        description: The upper limit.
        logicalType: number
        physicalType: DOUBLE
        customProperties:
          - {property: unit, value: tasa}
      - name: orden
        description: Its place in the report.
        logicalType: integer
        physicalType: INTEGER
        required: true
