apiVersion: v3.2.0
kind: DataContract
id: calce.patron.eventos
version: 1.0.0
status: active
description:
  purpose: The period's amendments, curtailments and settlements, and what each did at once.
schema:
  - name: eventos
    properties:
      - name: plan
        description: The plan's key in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: evento
        description: evento1, evento2… in the order of cierre.yaml. Its figures in calce explain start so.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: tipo
        description: modificacion, reduccion or liquidacion.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: fecha
        description: When it happened.
        logicalType: date
        physicalType: DATE
        required: true
      - name: descripcion
        description: The feed's words for it.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: obp_previa
        description: The obligation just before.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_plan.obp, analisis_cambio.obp, movimientos.aportaciones, movimientos.pagos_fondo, movimientos.pagos_empresa, movimientos.activos]
        customProperties:
          - {property: unit, value: pesos}
      - name: cambio_obp
        description: What it added to the obligation.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_plan.obp, analisis_cambio.obp, movimientos.aportaciones, movimientos.pagos_fondo, movimientos.pagos_empresa, movimientos.activos]
        customProperties:
          - {property: unit, value: pesos}
      - name: pago
        description: The price of a settlement.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: perdida
        description: The loss, or if negative the gain, taken to profit at once.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_plan.obp, analisis_cambio.obp, movimientos.aportaciones, movimientos.pagos_fondo, movimientos.pagos_empresa, movimientos.activos]
        customProperties:
          - {property: unit, value: pesos}
      - name: perdidas
        description: Unrecognised losses just after.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_plan.obp, analisis_cambio.obp, movimientos.aportaciones, movimientos.pagos_fondo, movimientos.pagos_empresa, movimientos.activos]
        customProperties:
          - {property: unit, value: pesos}
      - name: transicion
        description: Unamortised transition obligation just after.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_plan.obp, analisis_cambio.obp, movimientos.aportaciones, movimientos.pagos_fondo, movimientos.pagos_empresa, movimientos.activos]
        customProperties:
          - {property: unit, value: pesos}
      - name: servicios_anteriores
        description: Unamortised past service just after.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [valuacion_plan.obp, analisis_cambio.obp, movimientos.aportaciones, movimientos.pagos_fondo, movimientos.pagos_empresa, movimientos.activos]
        customProperties:
          - {property: unit, value: pesos}
      - name: vigencia
        description: When an amendment takes effect, if that is later.
        logicalType: date
        physicalType: DATE
