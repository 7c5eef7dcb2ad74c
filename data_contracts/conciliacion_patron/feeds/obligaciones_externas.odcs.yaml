apiVersion: v3.2.0
kind: DataContract
id: calce.conciliacion_patron.obligaciones_externas
version: 1.0.0
status: active
description:
  purpose: Another valuation's obligations at the date of a close, for calce reconcile.
schema:
  - name: obligaciones_externas
    customProperties:
      - {property: descripcion, value: 'Las obligaciones de otra valuación a la fecha de un cierre, para calce reconcile.'}
    properties:
      - name: empleado
        description: Employee number.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Número de empleado.'}
          - {property: aliases, value: [clave, id, num de empleado, numero de empleado, id empleado, num de trabajador, num de nomina]}
      - name: plan
        description: The plan's key in cierre.yaml. todos is the sum of the employee's plans.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        customProperties:
          - {property: descripcion, value: 'La clave del plan en cierre.yaml. todos es la suma de los planes del empleado.'}
          - {property: default, value: todos}
      - name: obp
        description: The obligation for past service.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'La obligación por servicios pasados.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [obd, dbo, pbo, obligacion]}
