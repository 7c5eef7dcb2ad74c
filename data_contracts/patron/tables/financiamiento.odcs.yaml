apiVersion: v3.2.0
kind: DataContract
id: calce.patron.financiamiento
version: 1.0.0
status: active
description:
  purpose: Liability and normal cost by each funding method.
schema:
  - name: financiamiento
    properties:
      - name: plan
        description: The plan's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: metodo
        description: The method; agregado spreads all that the fund lacks, and terminacion and continuacion are liabilities only.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: forma
        description: individual or agregada.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: tasa
        description: The interest rate.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [valuacion_plan.tasa_descuento]
        customProperties:
          - {property: unit, value: tasa}
      - name: pasivo
        description: The actuarial liability.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.sexo, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_integrado_diario, empleados.pension_mensual, planes.definicion, planes.hipotesis, tasas.valor, curva.tasa]
        customProperties:
          - {property: unit, value: pesos}
      - name: costo_normal
        description: The coming year's normal cost, due at its start.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.sexo, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_integrado_diario, empleados.pension_mensual, planes.definicion, planes.hipotesis, tasas.valor, curva.tasa]
        customProperties:
          - {property: unit, value: pesos}
      - name: costos_futuros
        description: The present value of future normal costs.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.sexo, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_integrado_diario, empleados.pension_mensual, planes.definicion, planes.hipotesis, tasas.valor, curva.tasa]
        customProperties:
          - {property: unit, value: pesos}
      - name: no_financiado
        description: The liability less the fund.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [movimientos.activos]
        customProperties:
          - {property: unit, value: pesos}
      - name: nomina
        description: The coming year's base pay of the members who start it in service.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [empleados.salario_diario, empleados.salario_mensual, planes.hipotesis, tasas.valor]
        customProperties:
          - {property: unit, value: pesos}
      - name: costo_normal_nomina
        description: The normal cost over nomina.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [empleados.salario_diario, empleados.salario_mensual, planes.hipotesis, tasas.valor]
        customProperties:
          - {property: unit, value: tasa}
      - name: salarios_futuros
        description: The present value of those members' base pay until they leave.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [empleados.salario_diario, empleados.salario_mensual, planes.hipotesis, tasas.valor]
        customProperties:
          - {property: unit, value: pesos}
      - name: costo_normal_salarios_futuros
        description: The normal cost over salarios_futuros.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [empleados.salario_diario, empleados.salario_mensual, planes.hipotesis, tasas.valor]
        customProperties:
          - {property: unit, value: tasa}
      - name: costo_suplementario
        description: The coming year's part of no_financiado, when it is paid as the method's own normal costs are.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [movimientos.activos, empleados.salario_diario, empleados.salario_mensual, planes.hipotesis, tasas.valor]
        customProperties:
          - {property: unit, value: pesos}
