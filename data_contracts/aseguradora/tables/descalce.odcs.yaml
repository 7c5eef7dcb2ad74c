apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.descalce
version: 1.0.0
status: active
description:
  purpose: Assets against liabilities by year, and how each year adds to capital.
schema:
  - name: descalce
    properties:
      - name: metodo
        businessName: Método
        description: maximo_acumulado is the chosen method on a running maximum of the shortfall.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        enum:
          - {value: exacto}
          - {value: transitorio}
          - {value: maximo_acumulado}
      - name: k
        businessName: Años desde el cierre
        description: Years from the closing date.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: activo
        businessName: Activo
        description: Assets at k; in the exact method, after the payments so far.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [proyeccion_activo.valor, proyeccion_pasivo.flujo]
        customProperties:
          - {property: unit, value: pesos}
      - name: pasivo
        businessName: Pasivo
        description: Liabilities at k.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [proyeccion_pasivo.rmp, proyeccion_pasivo.rrc]
        customProperties:
          - {property: unit, value: pesos}
      - name: descalce
        businessName: Descalce
        description: Liabilities less assets, at least 0.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: requerimiento
        businessName: Requerimiento del año
        description: The year's step in the shortfall.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: valor_presente
        businessName: Valor presente
        description: The step, discounted to the closing date.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: ponderador
        businessName: Ponderador
        description: 'The year''s weight: 0 at k = 0, and 1 under cusf.'
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [ponderadores.ponderador, oferta.monto]
