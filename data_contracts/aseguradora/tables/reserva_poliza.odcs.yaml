apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.reserva_poliza
version: 1.0.0
status: active
description:
  purpose: The reserves of each policy that has somebody in force at the closing date.
schema:
  - name: reserva_poliza
    properties:
      - name: poliza
        businessName: Póliza
        description: Policy number.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        transformSourceObjects: [polizas.poliza]
      - name: rmp
        businessName: Reserva matemática
        description: 'Reserva matemática: the sum of the two legs. It excludes rme.'
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [polizas.cuantia_basica, polizas.pmg, polizas.tasa_tecnica, polizas.fecha_emision, integrantes.parentesco, integrantes.fecha_nacimiento, integrantes.sexo, integrantes.invalido, tablas_biometricas.hombres, tablas_biometricas.mujeres]
        customProperties:
          - {property: unit, value: pesos}
      - name: rmp_titular
        businessName: Parte del titular
        description: The leg paid while the titular lives.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [polizas.cuantia_basica, polizas.pmg, polizas.tasa_tecnica, polizas.fecha_emision, integrantes.parentesco, integrantes.fecha_nacimiento, integrantes.sexo, integrantes.invalido, tablas_biometricas.hombres, tablas_biometricas.mujeres]
        customProperties:
          - {property: unit, value: pesos}
      - name: rmp_sobrevivencia
        businessName: Parte de sobrevivencia
        description: The leg paid to survivors.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [polizas.cuantia_basica, polizas.pmg, polizas.tasa_tecnica, polizas.fecha_emision, integrantes.parentesco, integrantes.fecha_nacimiento, integrantes.sexo, integrantes.invalido, tablas_biometricas.hombres, tablas_biometricas.mujeres]
        customProperties:
          - {property: unit, value: pesos}
      - name: rrc
        businessName: Reserva de riesgos en curso
        description: The reserve of additional benefits.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [beneficios_adicionales.monto, beneficios_adicionales.tipo]
        customProperties:
          - {property: unit, value: pesos}
      - name: tasa
        businessName: Tasa técnica aplicada
        description: The rate that the rule set applied.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [polizas.tasa_tecnica]
      - name: tasa_adicionales
        businessName: Tasa de los adicionales
        description: The same for additional benefits.
        logicalType: number
        physicalType: DOUBLE
        required: true
        transformSourceObjects: [polizas.tasa_tecnica]
      - name: base
        businessName: Base biométrica aplicada
        description: The biometric basis that it applied.
        logicalType: string
        physicalType: VARCHAR
        required: true
        transformSourceObjects: [polizas.base_biometrica]
      - name: instituto
        businessName: Instituto
        description: The policy's institute.
        logicalType: string
        physicalType: VARCHAR
        required: true
        transformSourceObjects: [polizas.instituto]
      - name: esquema
        businessName: Esquema
        description: The policy's scheme, anterior or nuevo.
        logicalType: string
        physicalType: VARCHAR
        required: true
        transformSourceObjects: [polizas.esquema]
      - name: tipo_pension
        businessName: Tipo de pensión
        description: With a titular in force, invalidez (IV), incapacidad (RT) or retiro (RCV). Otherwise viudez, viudez_orfandad, orfandad or ascendencia.
        logicalType: string
        physicalType: VARCHAR
        required: true
        transformSourceObjects: [polizas.seguro, integrantes.parentesco, integrantes.fecha_baja]
      - name: pension_mensual
        businessName: Pensión mensual
        description: What the family is paid for a month, without aguinaldo or additional benefits, in pesos of fecha_pension.
        logicalType: number
        physicalType: DECIMAL(18,2)
        required: true
        transformSourceObjects: [polizas.cuantia_basica, polizas.pmg, polizas.factor_incremento, integrantes.parentesco]
        customProperties:
          - {property: unit, value: pesos}
      - name: fecha_pension
        businessName: Fecha de los pesos de la pensión
        description: The date of those pesos, which is the policy's fecha_cuantia, or else its issue.
        logicalType: date
        physicalType: DATE
        required: true
        transformSourceObjects: [polizas.fecha_cuantia, polizas.fecha_emision]
      - name: rmp_base_oferta
        businessName: Reserva matemática con la base de oferta
        description: rmp on base_oferta, which is booked where it is the greater. Blank except for the new scheme under cusf.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [polizas.base_oferta, polizas.cuantia_basica]
        customProperties:
          - {property: unit, value: pesos}
      - name: rmp_base_capital
        businessName: Reserva matemática con la base de capital
        description: rmp on base_capital, for rc_spt. Blank except for the new scheme under cusf.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [polizas.base_capital, polizas.cuantia_basica]
        customProperties:
          - {property: unit, value: pesos}
      - name: rrc_base_capital
        businessName: Riesgos en curso con la base de capital
        description: The same for rrc.
        logicalType: number
        physicalType: DECIMAL(18,2)
        transformSourceObjects: [polizas.base_capital, beneficios_adicionales.monto]
        customProperties:
          - {property: unit, value: pesos}
