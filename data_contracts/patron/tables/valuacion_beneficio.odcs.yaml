apiVersion: v3.2.0
kind: DataContract
id: calce.patron.valuacion_beneficio
version: 1.0.0
status: active
description:
  purpose: The valuation by person, benefit and cause. Rows that are all zero are left out.
schema:
  - name: valuacion_beneficio
    properties:
      - name: plan
        businessName: Plan
        description: The plan's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: empleado
        businessName: Empleado
        description: Employee number.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        transformSourceObjects: [empleados.empleado]
      - name: beneficio
        businessName: Beneficio
        description: The benefit's key in the plan file.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: causa
        businessName: Causa
        description: muerte, invalidez, renuncia, despido or retiro; en_curso for someone who has left; aportacion for a defined contribution.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: vpbt
        businessName: Valor presente de los beneficios totales
        description: Present value of all the benefits, for past and future service.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.sexo, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_integrado_diario, empleados.pension_mensual, planes.definicion, planes.hipotesis, tasas.valor, curva.tasa]
        customProperties:
          - {property: unit, value: pesos}
      - name: obp
        businessName: Obligación por beneficios proyectados
        description: The part that belongs to past service, by projected unit credit (OBP or OBD).
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.sexo, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_integrado_diario, empleados.pension_mensual, planes.definicion, planes.hipotesis, tasas.valor, curva.tasa]
        customProperties:
          - {property: unit, value: pesos}
      - name: oba
        businessName: Obligación por beneficios actuales
        description: The same with no growth in pay or wages.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.sexo, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_integrado_diario, empleados.pension_mensual, planes.definicion, planes.hipotesis, tasas.valor, curva.tasa]
        customProperties:
          - {property: unit, value: pesos}
      - name: obc
        businessName: Obligación por beneficios adquiridos
        description: The part of oba that is vested.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.sexo, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_integrado_diario, empleados.pension_mensual, planes.definicion, planes.hipotesis, tasas.valor, curva.tasa]
        customProperties:
          - {property: unit, value: pesos}
      - name: costo_laboral
        businessName: Costo laboral
        description: The coming year's service cost, valued at its end.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.sexo, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_integrado_diario, empleados.pension_mensual, planes.definicion, planes.hipotesis, tasas.valor, curva.tasa]
        customProperties:
          - {property: unit, value: pesos}
      - name: probabilidad
        businessName: Probabilidad de cobro
        description: The chance of leaving with this benefit.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [tasas.valor, planes.hipotesis]
      - name: vlrp
        businessName: Vida laboral remanente
        description: Expected years of service until then, for someone who does.
        logicalType: number
        physicalType: DOUBLE
        transformSourceObjects: [tasas.valor, planes.hipotesis]
