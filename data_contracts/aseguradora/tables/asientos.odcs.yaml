apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.asientos
version: 1.0.0
status: active
description:
  purpose: The journal of each month's reserves and contribution to the fondo especial.
schema:
  - name: asientos
    properties:
      - name: mes
        businessName: Mes
        description: The month's last day.
        logicalType: date
        physicalType: DATE
        required: true
      - name: asiento
        businessName: Asiento
        description: The entry.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: renglon
        businessName: Renglón
        description: Its line.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: descripcion
        businessName: Descripción
        description: What the entry records.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: cuenta
        businessName: Cuenta
        description: The account's number from cuentas in cierre.yaml, or else its name.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: cargo
        businessName: Cargo
        description: Debit.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [reservas_mes.valor]
        customProperties:
          - {property: unit, value: pesos}
      - name: abono
        businessName: Abono
        description: Credit.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [reservas_mes.valor]
        customProperties:
          - {property: unit, value: pesos}
      - name: clave
        businessName: Clave de la cuenta
        description: The account's key in cuentas.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: instituto
        businessName: Instituto
        description: IMSS or ISSSTE; null where the rules keep a single balance.
        logicalType: string
        physicalType: VARCHAR
      - name: estimado
        businessName: Reparto estimado
        description: Whether the split by institute is an estimate.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
