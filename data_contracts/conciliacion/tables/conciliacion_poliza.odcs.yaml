apiVersion: v3.2.0
kind: DataContract
id: calce.conciliacion.conciliacion_poliza
version: 1.0.0
status: active
description:
  purpose: Each policy's reserve in the other system and in calce, and why they differ.
schema:
  - name: conciliacion_poliza
    properties:
      - name: poliza
        businessName: Póliza
        description: Policy number.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: externa
        businessName: Otro sistema
        description: Its rmp, plus its rrc if the file has any. Blank if it lacks the policy.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [reservas_externas.rmp, reservas_externas.rrc]
        customProperties:
          - {property: unit, value: pesos}
      - name: calce
        businessName: calce
        description: The same, as the close published it. Blank if it has no reserve for the policy.
        logicalType: number
        physicalType: DECIMAL(18,2)
        customProperties:
          - {property: unit, value: pesos}
      - name: diferencia
        businessName: Diferencia
        description: calce less externa.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: causa
        businessName: Causa
        description: coincide, metodo, sexo, edad, invalido, integrante, factor, tasa, base, fecha_cuantia, sin_explicar, solo_externa or solo_calce.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: detalle
        businessName: Detalle
        description: Every change that gives the other figure, the closest first.
        logicalType: string
        physicalType: VARCHAR
      - name: por_metodo
        businessName: Parte debida al método
        description: The part of diferencia that goes when calce takes the other system's method.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
