apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.balanza
version: 1.0.0
status: active
description:
  purpose: The trial balance of the reserves' accounts. Balances are credits.
schema:
  - name: balanza
    properties:
      - name: orden
        description: Its place in the report.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: clave
        description: The account's key in cuentas.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: instituto
        description: IMSS or ISSSTE; null where the rules keep a single balance.
        logicalType: string
        physicalType: VARCHAR
      - name: cuenta
        description: The account's number from cuentas in cierre.yaml, or else its name.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: saldo_inicial
        description: The previous close's balance, or a first close's opening.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: cargo
        description: The period's debits.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [reservas_mes.valor]
        customProperties:
          - {property: unit, value: pesos}
      - name: abono
        description: The period's credits.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [reservas_mes.valor]
        customProperties:
          - {property: unit, value: pesos}
      - name: saldo_final
        description: The closing balance.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [reservas_mes.valor]
        customProperties:
          - {property: unit, value: pesos}
