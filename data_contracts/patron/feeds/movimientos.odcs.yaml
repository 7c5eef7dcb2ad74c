apiVersion: v3.2.0
kind: DataContract
id: calce.patron.movimientos
version: 1.0.0
status: active
description:
  purpose: The period's contributions and benefit payments, and each fund's closing value. A plan may have many rows.
schema:
  - name: movimientos
    customProperties:
      - {property: descripcion, value: 'Las aportaciones y los pagos de beneficios del periodo, y el valor final de cada fondo. Un plan puede tener varias filas.'}
      - {property: aliases, value: [fondo, movimientos del fondo]}
    properties:
      - name: plan
        description: The plan's key in cierre.yaml. Needed when there are several.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'La clave del plan en cierre.yaml. Es necesaria cuando hay varios.'}
      - name: fecha
        description: 'When the money moved. Default: as momento_flujos says.'
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Cuándo se movió el dinero. Por omisión, según momento_flujos.'}
      - name: aportaciones
        description: Paid into the fund by the company.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Lo que la empresa aportó al fondo.'}
          - {property: unit, value: pesos}
          - {property: default, value: 0}
          - {property: aliases, value: [contribuciones]}
      - name: aportaciones_empleados
        description: Paid into a defined-benefit fund by the employees. It lowers the period's service cost.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Lo que los empleados aportaron a un fondo de beneficio definido. Reduce el costo laboral del periodo.'}
          - {property: unit, value: pesos}
          - {property: default, value: 0}
      - name: pagos_fondo
        description: Benefits paid by the fund, settlements apart.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Beneficios pagados por el fondo, sin contar liquidaciones anticipadas.'}
          - {property: unit, value: pesos}
          - {property: default, value: 0}
      - name: pagos_empresa
        description: Benefits paid directly by the company, settlements apart.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Beneficios pagados directamente por la empresa, sin contar liquidaciones anticipadas.'}
          - {property: unit, value: pesos}
          - {property: default, value: 0}
          - {property: aliases, value: [pagos directos]}
      - name: activos
        description: The fund's fair value. The one that counts is dated at the close, or has no date.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Valor razonable del fondo. Cuenta el que tiene la fecha del cierre, o el que no tiene fecha.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [saldo fondo, saldo final, valor razonable]}
