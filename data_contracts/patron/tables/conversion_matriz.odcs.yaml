apiVersion: v3.2.0
kind: DataContract
id: calce.patron.conversion_matriz
version: 1.0.0
status: active
description:
  purpose: Winners and losers by five-year bands of age and service.
schema:
  - name: conversion_matriz
    properties:
      - name: escenario
        businessName: Escenario
        description: The scenario's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: edad_desde
        businessName: Edad desde
        description: The band's first age.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
        transformSourceObjects: [conversion_empleado.edad]
      - name: antiguedad_desde
        businessName: Antigüedad desde
        description: The band's first year of service.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
        transformSourceObjects: [conversion_empleado.antiguedad]
      - name: empleados
        businessName: Empleados
        description: People in the cell.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: salario_promedio
        businessName: Salario mensual promedio
        description: Their mean monthly base pay.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [conversion_empleado.salario_mensual]
        customProperties:
          - {property: unit, value: pesos}
      - name: ganadores
        businessName: Ganadores
        description: People with an IVR above 1.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [conversion_empleado.resultado]
      - name: perdedores
        businessName: Perdedores
        description: People with an IVR below 1.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [conversion_empleado.resultado]
      - name: bajo_objetivo
        businessName: Bajo el objetivo
        description: People below their target.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [conversion_empleado.bajo_objetivo]
      - name: ivr_promedio
        businessName: IVR promedio
        description: The mean IVR of those who have one.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [conversion_empleado.ivr]
        customProperties:
          - {property: unit, value: tasa}
      - name: vp_actual
        businessName: Valor presente del plan actual
        description: The present value of the current plan.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.vp_actual]
        customProperties:
          - {property: unit, value: pesos}
      - name: vp_nuevo
        businessName: Valor presente del plan nuevo
        description: The present value after the conversion.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.vp_nuevo]
        customProperties:
          - {property: unit, value: pesos}
