apiVersion: v3.2.0
kind: DataContract
id: calce.cotizacion.cotizacion
version: 1.0.0
status: active
description:
  purpose: One row a prospect, in pesos of its own issue. No official technical note stands behind it.
schema:
  - name: cotizacion
    properties:
      - name: poliza
        businessName: Prospecto
        description: The prospect.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: fecha_emision
        businessName: Emisión
        description: Its issue.
        logicalType: date
        physicalType: DATE
        required: true
      - name: tasa_ofrecida
        businessName: Tasa ofrecida
        description: Its tasa_tecnica.
        logicalType: number
        physicalType: DOUBLE
        required: true
        customProperties:
          - {property: unit, value: tasa}
      - name: prima_titular
        businessName: Prima del titular
        description: The net premium of the leg paid while the titular lives.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: prima_sobrevivencia
        businessName: Prima de sobrevivencia
        description: The same for the leg paid to survivors.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: prima_neta
        businessName: Prima neta
        description: Both legs, at the offered rate with no cap, on base_oferta, at the ages of the issue.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: recargo
        businessName: Recargo
        description: The surcharge on it.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: pagos_vencidos
        businessName: Pagos vencidos
        description: As given.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: monto_constitutivo
        businessName: Monto constitutivo
        description: prima_neta + recargo + pagos_vencidos.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: tasa_reserva
        businessName: Tasa de la reserva
        description: The rate that the rule set applies.
        logicalType: number
        physicalType: DOUBLE
        required: true
        customProperties:
          - {property: unit, value: tasa}
      - name: base
        businessName: Base de la reserva
        description: The biometric basis that it applies.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: rmp
        businessName: Reserva matemática
        description: What a close books at the end of the month of issue.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: rrc
        businessName: Reserva de adicionales
        description: The same for additional benefits, which the monto constitutivo does not pay for.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: rc_spt
        businessName: Riesgo técnico
        description: The policy's own requirement for technical risk on that day. Under cmg_2009, its part of requerimiento_reservas.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: reserva_inicial
        businessName: Reserva al emitir
        description: Both reserves at the ages of the issue, before the first month is paid.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: contingencia
        businessName: Contingencia
        description: The contingency reserve on it.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: capital
        businessName: Capital
        description: The technical risk at issue and otro_capital, less the contingency that may be deducted. At least 0.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: gastos
        businessName: Gastos de emisión
        description: gastos_prima times prima_neta.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: fondo_especial
        businessName: Al fondo especial
        description: The contingency that the premium brings beyond what its reserve needs.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: desembolso
        businessName: Desembolso de capital
        description: 'The strain before tax: the five columns before it, less prima_neta and recargo.'
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: retorno
        businessName: Retorno
        description: The shareholders' real rate of return at the offered rate. Blank with no rendimiento, or when they put nothing in.
        logicalType: number
        physicalType: DOUBLE
        customProperties:
          - {property: unit, value: tasa}
      - name: valor_presente
        businessName: Valor presente
        description: Their cash, discounted at the target return. Blank with no target.
        logicalType: number
        physicalType: DECIMAL(18,2)
        customProperties:
          - {property: unit, value: pesos}
      - name: tasa_maxima
        businessName: Tasa máxima
        description: The offered rate at which valor_presente is 0. Blank with no target, or when no rate reaches it.
        logicalType: number
        physicalType: DOUBLE
        customProperties:
          - {property: unit, value: tasa}
