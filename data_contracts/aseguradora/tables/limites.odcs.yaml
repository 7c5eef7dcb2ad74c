apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.limites
version: 1.0.0
status: active
description:
  purpose: Under cusf, each limit on the holdings that cover the reserves.
schema:
  - name: limites
    properties:
      - name: limite
        businessName: Límite
        description: The kind of limit. Its parameter is this name after limite_.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        enum:
          - {value: banco_o_estatal}
          - {value: emisor}
          - {value: sector}
          - {value: grupo}
          - {value: vinculado}
          - {value: extranjero}
      - name: clave
        businessName: Emisor, sector o grupo
        description: The issuer, sector or group. Empty for a joint limit, and for what was not checked.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        transformSourceObjects: [inversiones.emisora, inversiones.sector, inversiones.grupo]
      - name: estado
        businessName: Estado
        description: Whether the limit holds, or could not be checked.
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: cumple}
          - {value: excede}
          - {value: no_verificado}
      - name: monto
        businessName: Monto
        description: The holdings under the limit, or those that were not checked.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [inversiones.monto]
        customProperties:
          - {property: unit, value: pesos}
      - name: porcentaje
        businessName: Parte de la base de inversión
        description: The limit, as a part of base_inversion.
        logicalType: number
        physicalType: DOUBLE
        required: true
        customProperties:
          - {property: unit, value: tasa}
      - name: tope
        businessName: Tope
        description: The limit in pesos.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        customProperties:
          - {property: unit, value: pesos}
      - name: exceso
        businessName: Exceso
        description: monto less tope, at least 0. Blank when not checked.
        logicalType: number
        physicalType: DECIMAL(18,2)
        customProperties:
          - {property: unit, value: pesos}
      - name: columna_faltante
        businessName: Columna que falta
        description: When not checked, the column of inversiones that is blank.
        logicalType: string
        physicalType: VARCHAR
