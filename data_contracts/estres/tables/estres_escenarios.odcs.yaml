apiVersion: v3.2.0
kind: DataContract
id: calce.estres.estres_escenarios
version: 1.0.0
status: active
description:
  purpose: One row a stress scenario, with the figures that every rule set has.
schema:
  - name: estres_escenarios
    properties:
      - name: escenario
        description: The scenario. base is the close with no shock.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: orden
        description: Its place in the report.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: descripcion
        description: What it changes.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: reglas
        description: The rule set of its figures.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: version_cierre
        description: The version of the close that was stressed.
        logicalType: integer
        physicalType: INTEGER
        required: true
      - name: rmp
        description: Reserva matemática.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: rrc
        description: Reserve of the additional benefits.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: base_inversion
        description: All technical reserves.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: requerimiento_descalce
        description: dac, or rc_spd under cusf.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: capital_requerido
        description: cmg, or rcs under cusf.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: perdida
        description: The rise in what is owed, less the gain on the holdings.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: capital_garantia
        description: Capital after the scenario.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: margen_solvencia
        description: capital_garantia less capital_requerido.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
