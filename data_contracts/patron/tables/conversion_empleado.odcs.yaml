apiVersion: v3.2.0
kind: DataContract
id: calce.patron.conversion_empleado
version: 1.0.0
status: active
description:
  purpose: Each member in service under each scenario of the conversion. Values leave out what the employee pays in from now on.
schema:
  - name: conversion_empleado
    properties:
      - name: escenario
        businessName: Escenario
        description: The scenario's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: empleado
        businessName: Empleado
        description: The employee.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        transformSourceObjects: [empleados.empleado]
      - name: edad
        businessName: Edad
        description: Completed years of age.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.edad]
      - name: antiguedad
        businessName: Antigüedad
        description: Years of service.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [empleados.fecha_ingreso, empleados.antiguedad]
      - name: salario_mensual
        businessName: Salario mensual
        description: Today's base pay.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual]
        customProperties:
          - {property: unit, value: pesos}
      - name: banda
        businessName: Banda de salario, en salarios mínimos
        description: The band of today's pay, in general minimum wages. It includes its upper limit.
        logicalType: string
        physicalType: VARCHAR
        required: true
        transformSourceObjects: [empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual]
      - name: garantizado
        businessName: Con garantía del mejor plan
        description: Whether the person gets the better of the two plans on leaving.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.edad, empleados.fecha_ingreso, empleados.antiguedad]
      - name: saldo_inicial
        businessName: Saldo inicial de la cuenta
        description: What the new plan's accounts open with.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual, empleados.saldo_cuenta]
        customProperties:
          - {property: unit, value: pesos}
      - name: credito
        businessName: Crédito de transición
        description: The transition credit, as a share of base pay.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.edad, empleados.fecha_ingreso, empleados.antiguedad]
        customProperties:
          - {property: unit, value: tasa}
      - name: vp_actual
        businessName: Valor presente del plan actual
        description: The present value of all benefits under the current plan.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual]
        customProperties:
          - {property: unit, value: pesos}
      - name: vp_nuevo
        businessName: Valor presente del plan nuevo
        description: The same after the conversion.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual, empleados.tasa_ahorro, conversion_empleado.saldo_inicial, conversion_empleado.credito, conversion_empleado.garantizado]
        customProperties:
          - {property: unit, value: pesos}
      - name: obp_actual
        businessName: Obligación con el plan actual
        description: The defined-benefit obligation under the current plan.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual]
        customProperties:
          - {property: unit, value: pesos}
      - name: obp_nuevo
        businessName: Obligación con el plan nuevo
        description: The same after the conversion.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual, conversion_empleado.saldo_inicial, conversion_empleado.garantizado]
        customProperties:
          - {property: unit, value: pesos}
      - name: valor_actual
        businessName: Valor medido del plan actual
        description: The current plan by the chosen medida.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual]
        customProperties:
          - {property: unit, value: pesos}
      - name: valor_nuevo
        businessName: Valor medido del plan nuevo
        description: The new plan by the chosen medida.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual, conversion_empleado.saldo_inicial, conversion_empleado.credito, conversion_empleado.garantizado]
        customProperties:
          - {property: unit, value: pesos}
      - name: ivr
        businessName: Índice de valor relativo (IVR)
        description: valor_nuevo over valor_actual. 1 when both are 0, and blank when only valor_actual is.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [conversion_empleado.valor_nuevo, conversion_empleado.valor_actual]
        customProperties:
          - {property: unit, value: tasa}
      - name: objetivo
        businessName: IVR objetivo
        description: The least IVR wanted.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.edad, empleados.fecha_ingreso, empleados.antiguedad]
        customProperties:
          - {property: unit, value: tasa}
      - name: resultado
        businessName: Resultado
        description: Whether the IVR is above, at or below 1.
        logicalType: string
        physicalType: VARCHAR
        required: true
        transformSourceObjects: [conversion_empleado.ivr]
        enum:
          - {value: gana}
          - {value: igual}
          - {value: pierde}
      - name: bajo_objetivo
        businessName: Bajo el objetivo
        description: Whether the IVR is below objetivo.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
        transformSourceObjects: [conversion_empleado.ivr, conversion_empleado.objetivo]
      - name: credito_requerido
        businessName: Crédito adicional requerido
        description: The smallest further credit that reaches objetivo, in steps of 0.01% of pay.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [conversion_empleado.ivr, conversion_empleado.objetivo]
        customProperties:
          - {property: unit, value: tasa}
      - name: aportacion_requerida
        businessName: Aportación inicial requerida
        description: Where no credit is enough, the fewest further pesos of opening balance that are. Blank if none are.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [conversion_empleado.ivr, conversion_empleado.objetivo]
        customProperties:
          - {property: unit, value: pesos}
      - name: ivr_con_credito
        businessName: IVR con lo requerido
        description: The IVR with those two.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [conversion_empleado.credito_requerido, conversion_empleado.aportacion_requerida]
        customProperties:
          - {property: unit, value: tasa}
      - name: costo_credito
        businessName: Costo de lo requerido
        description: What those two add to vp_nuevo.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.credito_requerido, conversion_empleado.aportacion_requerida]
        customProperties:
          - {property: unit, value: pesos}
      - name: reemplazo_actual
        businessName: Reemplazo del plan actual
        description: The current plan's replacement rate, without the IMSS.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual]
        customProperties:
          - {property: unit, value: tasa}
      - name: reemplazo_nuevo
        businessName: Reemplazo del plan nuevo
        description: The same after the conversion.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual, conversion_empleado.saldo_inicial, conversion_empleado.credito]
        customProperties:
          - {property: unit, value: tasa}
      - name: motivo
        businessName: Motivo
        description: Why ivr or aportacion_requerida is blank.
        logicalType: string
        physicalType: VARCHAR
