apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.analisis_cambio_poliza
version: 1.0.0
status: active
description:
  purpose: The analysis of change by policy.
schema:
  - name: analisis_cambio_poliza
    properties:
      - name: poliza
        businessName: Póliza
        description: Policy number.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        transformSourceObjects: [polizas.poliza]
      - name: apertura
        businessName: Reserva de apertura
        description: The previous close's rmp.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: intereses
        businessName: Intereses
        description: Interest at the policy's rate.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: udi
        businessName: Variación de la UDI
        description: Indexation of the opening reserve.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: pagos_esperados
        businessName: Pagos esperados
        description: Payments that the reserve expected to make, finiquitos included.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: nuevas
        businessName: Pólizas nuevas
        description: The closing reserve of a policy issued in the quarter.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: muertes
        businessName: Muertes reales contra esperadas
        description: The effect of actual deaths less that of expected ones.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: otros_cambios_familiares
        businessName: Otros cambios familiares
        description: Members who joined or left alive, against expected dropouts.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: correcciones
        businessName: Correcciones de datos
        description: What today's census makes of the opening date, less what was published.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: supuestos
        businessName: Cambio de supuestos
        description: Changed tables, rates and parameters.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: cambio_reglas
        businessName: Cambio de reglas
        description: A change of rule set.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: no_explicado
        businessName: No explicado
        description: What the other lines leave over.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: cierre
        businessName: Reserva de cierre
        description: This close's rmp.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: cambio_metodo
        businessName: Cambio de método
        description: A change of method, which is that of a parameter that gives an old figure, or of the built-in edition.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
