apiVersion: v3.2.0
kind: DataContract
id: calce.patron.conversion_escenario
version: 1.0.0
status: active
description:
  purpose: Each scenario's totals, and what it would do to the accounts on the closing date. Losses are positive.
schema:
  - name: conversion_escenario
    properties:
      - name: escenario
        description: The scenario's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: orden
        description: Its place in cierre.yaml.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: descripcion
        description: Its description.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: plan
        description: The plan that is converted.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: archivo
        description: The proposed plan's file.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: servicio_pasado
        description: The treatment of past service.
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: continuar}
          - {value: conservar}
          - {value: saldo_inicial}
          - {value: recrear}
      - name: medida
        description: The measure behind the IVR.
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: total}
          - {value: proyectado}
          - {value: edad}
      - name: empleados
        description: Members in service.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: garantizados
        description: People who are grandfathered.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [conversion_empleado.garantizado]
      - name: ganadores
        description: People with an IVR above 1.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [conversion_empleado.resultado]
      - name: perdedores
        description: People with an IVR below 1.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [conversion_empleado.resultado]
      - name: bajo_objetivo
        description: People below their target.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [conversion_empleado.bajo_objetivo]
      - name: ivr_promedio
        description: The mean IVR of those who have one.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [conversion_empleado.ivr]
        customProperties:
          - {property: unit, value: tasa}
      - name: vp_actual
        description: The present value of the current plan.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.vp_actual]
        customProperties:
          - {property: unit, value: pesos}
      - name: vp_nuevo
        description: The present value after the conversion.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.vp_nuevo]
        customProperties:
          - {property: unit, value: pesos}
      - name: ivr_global
        description: The sum of valor_nuevo over the sum of valor_actual.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [conversion_empleado.valor_nuevo, conversion_empleado.valor_actual]
        customProperties:
          - {property: unit, value: tasa}
      - name: obp_actual
        description: The obligation for those in service under the current plan.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.obp_actual]
        customProperties:
          - {property: unit, value: pesos}
      - name: obp_nuevo
        description: The same after the conversion.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.obp_nuevo]
        customProperties:
          - {property: unit, value: pesos}
      - name: saldo_inicial
        description: The opening balances.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.saldo_inicial]
        customProperties:
          - {property: unit, value: pesos}
      - name: costo_credito
        description: The present value of bringing everyone to target.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.costo_credito]
        customProperties:
          - {property: unit, value: pesos}
      - name: vlrp_actual
        description: The mean remaining service of those expected to benefit, under the current plan.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso]
      - name: vlrp_nueva
        description: The same after the conversion.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso]
      - name: modificacion
        description: The change in the obligation by amendment.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.obp_actual, conversion_empleado.obp_nuevo, conversion_empleado.saldo_inicial]
        customProperties:
          - {property: unit, value: pesos}
      - name: reduccion
        description: The change in the obligation by curtailment.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.obp_actual, conversion_empleado.obp_nuevo, conversion_empleado.saldo_inicial]
        customProperties:
          - {property: unit, value: pesos}
      - name: liquidacion
        description: The change in the obligation by settlement.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.obp_actual, conversion_empleado.obp_nuevo, conversion_empleado.saldo_inicial]
        customProperties:
          - {property: unit, value: pesos}
      - name: pago_fondo
        description: Opening balances of a defined-contribution plan that the fund would pay.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.saldo_inicial, saldos.valor]
        customProperties:
          - {property: unit, value: pesos}
      - name: pago_empresa
        description: The rest of them, which the company would pay.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.saldo_inicial, saldos.valor]
        customProperties:
          - {property: unit, value: pesos}
      - name: diferido
        description: The change in what is left to amortise.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.obp_actual, conversion_empleado.obp_nuevo, conversion_empleado.saldo_inicial, saldos.valor, partidas.saldo]
        customProperties:
          - {property: unit, value: pesos}
      - name: resultado
        description: The loss recognised at once.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [conversion_empleado.obp_actual, conversion_empleado.obp_nuevo, conversion_empleado.saldo_inicial, saldos.valor, partidas.saldo]
        customProperties:
          - {property: unit, value: pesos}
      - name: ivr_nuevo_ingreso
        businessName: IVR de nuevo ingreso
        description: The IVR of the profile's employee, hired after the conversion.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor]
        customProperties:
          - {property: unit, value: tasa}
      - name: objetivo_nuevo_ingreso
        businessName: Objetivo de nuevo ingreso
        description: The target for that employee, if there is one.
        logicalType: number
        physicalType: DOUBLE
        customProperties:
          - {property: unit, value: tasa}
      - name: credito_nuevo_ingreso
        businessName: Crédito requerido de nuevo ingreso
        description: The least share of pay that reaches it; blank if credito_maximo does not.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor]
        customProperties:
          - {property: unit, value: tasa}
