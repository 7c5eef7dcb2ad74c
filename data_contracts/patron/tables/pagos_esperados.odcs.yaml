apiVersion: v3.2.0
kind: DataContract
id: calce.patron.pagos_esperados
version: 1.0.0
status: active
description:
  purpose: Expected benefit payments by year, not discounted.
schema:
  - name: pagos_esperados
    properties:
      - name: plan
        businessName: Plan
        description: The plan's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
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
      - name: anio
        businessName: Año de la proyección
        description: Year of the projection; 1 is the twelve months after the close.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: total
        businessName: Pago total
        description: For past and future service.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.sexo, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_integrado_diario, empleados.pension_mensual, planes.definicion, planes.hipotesis, tasas.valor, curva.tasa]
        customProperties:
          - {property: unit, value: pesos}
      - name: devengado
        businessName: Parte devengada
        description: The part that belongs to past service.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [empleados.fecha_nacimiento, empleados.sexo, empleados.fecha_ingreso, empleados.salario_diario, empleados.salario_mensual, empleados.salario_integrado_diario, empleados.pension_mensual, planes.definicion, planes.hipotesis, tasas.valor, curva.tasa]
        customProperties:
          - {property: unit, value: pesos}
