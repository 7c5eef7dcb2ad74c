apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia.experiencia_muertes
version: 1.0.0
status: active
description:
  purpose: Each death that counts.
schema:
  - name: experiencia_muertes
    properties:
      - name: poliza
        businessName: Póliza
        description: Policy number.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: integrante
        businessName: Integrante
        description: The member.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: parentesco
        businessName: Parentesco
        description: Role in the family.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: fecha_baja
        businessName: Fecha
        description: The date of death, by the latest census that lists the member.
        logicalType: date
        physicalType: DATE
        required: true
      - name: causa_baja
        businessName: Causa
        description: As that census has it.
        logicalType: string
        physicalType: VARCHAR
      - name: reportada_en
        businessName: Reportada en
        description: The first close that gave the member an exit.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: demora
        businessName: Demora en trimestres
        description: Quarters from the close of the death to that one. Blank for a death before the first close.
        logicalType: integer
        physicalType: INTEGER
