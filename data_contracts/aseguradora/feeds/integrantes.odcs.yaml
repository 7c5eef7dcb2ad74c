apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.integrantes
version: 1.0.0
status: active
description:
  purpose: One row a family member. A member counts from fecha_alta until the day before fecha_baja.
schema:
  - name: integrantes
    customProperties:
      - {property: descripcion, value: 'Una fila por integrante del grupo familiar. Cuenta desde fecha_alta hasta el día anterior a fecha_baja.'}
      - {property: aliases, value: [beneficiarios, componentes]}
    properties:
      - name: poliza
        description: Policy number. Text, so leading zeros count.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Número de póliza. Es texto, así que cuentan los ceros a la izquierda.'}
          - {property: aliases, value: [no de poliza, numero de poliza, num poliza, no poliza, id poliza, num de poliza]}
      - name: integrante
        description: The member's identifier within the policy.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Identificador del integrante dentro de la póliza.'}
          - {property: aliases, value: [no de integrante, numero de integrante, id integrante, consecutivo]}
      - name: parentesco
        description: Role in the family.
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: titular, customProperties: [{property: ages, value: [14, 115]}, {property: aliases, value: [asegurado, asegurada, pensionado, pensionada]}]}
          - {value: conyuge, customProperties: [{property: ages, value: [14, 115]}, {property: aliases, value: [esposa, esposo, viuda, viudo, concubina, concubino, concubinario]}]}
          - {value: hijo, customProperties: [{property: ages, value: [0, 90]}, {property: aliases, value: [hija, huerfano, huerfana]}]}
          - {value: ascendiente, customProperties: [{property: ages, value: [25, 120]}, {property: aliases, value: [padre, madre]}]}
        customProperties:
          - {property: descripcion, value: 'Su lugar en el grupo familiar.'}
      - name: sexo
        description: H (hombre) or M (mujer).
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: H, customProperties: [{property: aliases, value: [hombre, masculino]}]}
          - {value: M, customProperties: [{property: aliases, value: [mujer, femenino]}]}
        customProperties:
          - {property: descripcion, value: 'H (hombre) o M (mujer).'}
          - {property: unit, value: sexo}
          - {property: aliases, value: [genero]}
      - name: fecha_nacimiento
        description: Date of birth.
        logicalType: date
        physicalType: DATE
        required: true
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Fecha de nacimiento.'}
          - {property: unit, value: nacimiento}
          - {property: aliases, value: [f nacimiento, fecha nac, f nac, nacimiento]}
      - name: invalido
        description: Whether the member is disabled, which selects the table and gives a child a right for life.
        logicalType: boolean
        physicalType: BOOLEAN
        required: true
        customProperties:
          - {property: descripcion, value: 'Si el integrante es inválido, lo que determina su tabla y da a un hijo derecho vitalicio.'}
          - {property: aliases, value: [invalidez]}
      - name: ayuda_asistencial
        description: Assistance allowance of a titular or a spouse, as a fraction.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Ayuda asistencial del titular o del cónyuge, como fracción.'}
          - {property: unit, value: fraccion}
          - {property: default, value: 0}
      - name: fecha_alta
        description: 'First day in force. Default: the policy''s issue.'
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Primer día en vigor. Por omisión, la emisión de la póliza.'}
          - {property: aliases, value: [f alta]}
      - name: fecha_baja
        description: First day no longer in force.
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Primer día en que ya no está en vigor.'}
          - {property: aliases, value: [f baja]}
      - name: causa_baja
        description: Why the member left. muerte, fallecimiento and defunción count as deaths, and so does a blank, except for a child who is not disabled.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'Motivo de la baja. Cuentan como muertes: muerte, fallecimiento, defunción y la celda vacía, salvo en un hijo no inválido.'}
          - {property: aliases, value: [motivo de baja]}
      - name: curp
        description: The CURP, only to find a titular who is there twice. It is never published.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: after_format_1, value: true}
          - {property: private, value: true}
          - {property: descripcion, value: 'La CURP, solo para hallar a un titular repetido. Nunca se publica.'}
      - name: nss
        description: The social security number, for the same purpose. It is never published.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: after_format_1, value: true}
          - {property: private, value: true}
          - {property: descripcion, value: 'El número de seguridad social, con el mismo fin. Nunca se publica.'}
          - {property: aliases, value: [numero de seguridad social, numero de seguro social]}
