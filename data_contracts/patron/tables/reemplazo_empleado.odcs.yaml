apiVersion: v3.2.0
kind: DataContract
id: calce.patron.reemplazo_empleado
version: 1.0.0
status: active
description:
  purpose: What each employee in service would retire on. Amounts are monthly, in the pesos of the day of retirement.
schema:
  - name: reemplazo_empleado
    properties:
      - name: empleado
        businessName: Empleado
        description: The employee.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        transformSourceObjects: [empleados.empleado]
      - name: banda
        businessName: Banda de salario, en salarios mínimos
        description: The band of today's pay, in general minimum wages. It includes its upper limit.
        logicalType: string
        physicalType: VARCHAR
        required: true
        transformSourceObjects: [empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual]
      - name: edad_retiro
        businessName: Edad de retiro
        description: The age at retirement; today's for someone already past it.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.edad]
      - name: salario_final
        businessName: Salario final
        description: Pay in the last year worked.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual, planes.hipotesis]
        customProperties:
          - {property: unit, value: pesos}
      - name: semanas
        businessName: Semanas al retiro
        description: IMSS weeks at retirement.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [empleados.semanas_imss, empleados.fecha_alta_imss]
      - name: saldo_afore
        businessName: Saldo de la Afore al retiro
        description: The Afore balance at retirement.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [empleados.saldo_afore, empleados.salario_imss_diario]
        customProperties:
          - {property: unit, value: pesos}
      - name: estimado
        businessName: Semanas o saldo estimados
        description: Whether today's weeks or Afore balance had to be estimated.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
        transformSourceObjects: [empleados.semanas_imss, empleados.saldo_afore]
      - name: pension_ley73
        businessName: Pensión por Ley 73
        description: The pension under Ley 73; blank with no right to it.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [reemplazo_empleado.semanas, reemplazo_empleado.edad_retiro, empleados.salario_imss_diario, empleados.fecha_alta_imss, empleados.conyuge, empleados.hijos]
        customProperties:
          - {property: unit, value: pesos}
      - name: motivo_ley73
        businessName: Por qué no hay pensión por Ley 73
        description: Why Ley 73 gives no pension.
        logicalType: string
        physicalType: VARCHAR
      - name: pension_ley97
        businessName: Pensión por Ley 97
        description: The pension under Ley 97; blank with no right to it.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [reemplazo_empleado.semanas, reemplazo_empleado.edad_retiro, reemplazo_empleado.saldo_afore, empleados.sexo, empleados.conyuge]
        customProperties:
          - {property: unit, value: pesos}
      - name: motivo_ley97
        businessName: Por qué no hay pensión por Ley 97
        description: Why Ley 97 gives no pension.
        logicalType: string
        physicalType: VARCHAR
      - name: ley
        businessName: Ley que paga más
        description: The law that pays more; blank if neither pays.
        logicalType: string
        physicalType: VARCHAR
        transformSourceObjects: [reemplazo_empleado.pension_ley73, reemplazo_empleado.pension_ley97]
        enum:
          - {value: '73'}
          - {value: '97'}
      - name: pension_imss
        businessName: Pensión del IMSS
        description: The pension under that law.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [reemplazo_empleado.pension_ley73, reemplazo_empleado.pension_ley97]
        customProperties:
          - {property: unit, value: pesos}
      - name: pension_plan
        businessName: Pensión de los planes
        description: The plans' life pensions, and the life annuity that their other payments would buy.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [planes.definicion, planes.hipotesis, tasas.valor, empleados.fecha_nacimiento, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual, empleados.salario_integrado_diario, empleados.salario_integrado_mensual]
        customProperties:
          - {property: unit, value: pesos}
      - name: motivo_plan
        businessName: Por qué no pagan los planes
        description: Why the plans pay nothing.
        logicalType: string
        physicalType: VARCHAR
      - name: tasa_ley73
        businessName: Reemplazo por Ley 73
        description: pension_ley73 over salario_final.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [reemplazo_empleado.pension_ley73, reemplazo_empleado.salario_final]
        customProperties:
          - {property: unit, value: tasa}
      - name: tasa_ley97
        businessName: Reemplazo por Ley 97
        description: pension_ley97 over salario_final.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [reemplazo_empleado.pension_ley97, reemplazo_empleado.salario_final]
        customProperties:
          - {property: unit, value: tasa}
      - name: tasa_imss
        businessName: Reemplazo del IMSS
        description: pension_imss over salario_final.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [reemplazo_empleado.pension_imss, reemplazo_empleado.salario_final]
        customProperties:
          - {property: unit, value: tasa}
      - name: tasa_plan
        businessName: Reemplazo de los planes
        description: pension_plan over salario_final.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [reemplazo_empleado.pension_plan, reemplazo_empleado.salario_final]
        customProperties:
          - {property: unit, value: tasa}
      - name: tasa_total
        businessName: Reemplazo total
        description: The IMSS and the plans together.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [reemplazo_empleado.tasa_imss, reemplazo_empleado.tasa_plan]
        customProperties:
          - {property: unit, value: tasa}
