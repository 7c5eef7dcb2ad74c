apiVersion: v3.2.0
kind: DataContract
id: calce.patron.valuacion_empleado
version: 1.0.0
status: active
description:
  purpose: The valuation by person and plan.
schema:
  - name: valuacion_empleado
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
      - name: estatus
        businessName: Estatus
        description: The person's status.
        logicalType: string
        physicalType: VARCHAR
        required: true
        transformSourceObjects: [empleados.estatus]
      - name: sexo
        businessName: Sexo
        description: H or M.
        logicalType: string
        physicalType: VARCHAR
        required: true
        transformSourceObjects: [empleados.sexo]
      - name: edad
        businessName: Edad
        description: The age at which tables are read.
        logicalType: integer
        physicalType: INTEGER
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento]
      - name: antiguedad
        businessName: Antigüedad
        description: Years of service.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [empleados.fecha_ingreso]
      - name: salario_anual
        businessName: Salario anual
        description: Yearly base pay.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [empleados.salario_diario, empleados.salario_mensual, empleados.salario_anual]
        customProperties:
          - {property: unit, value: pesos}
      - name: vpbt
        businessName: Valor presente de los beneficios totales
        description: Present value of all the benefits, for past and future service.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_beneficio.vpbt]
        customProperties:
          - {property: unit, value: pesos}
      - name: obp
        businessName: Obligación por beneficios proyectados
        description: The part that belongs to past service, by projected unit credit (OBP or OBD).
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_beneficio.obp]
        customProperties:
          - {property: unit, value: pesos}
      - name: oba
        businessName: Obligación por beneficios actuales
        description: The same with no growth in pay or wages.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_beneficio.oba]
        customProperties:
          - {property: unit, value: pesos}
      - name: obc
        businessName: Obligación por beneficios adquiridos
        description: The part of oba that is vested.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_beneficio.obc]
        customProperties:
          - {property: unit, value: pesos}
      - name: costo_laboral
        businessName: Costo laboral
        description: The coming year's service cost, valued at its end.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_beneficio.costo_laboral]
        customProperties:
          - {property: unit, value: pesos}
      - name: probabilidad
        businessName: Probabilidad de cobro
        description: The chance of leaving with a benefit of the plan.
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
