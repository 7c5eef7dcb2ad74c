apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.polizas
version: 1.0.0
status: active
description:
  purpose: One row a policy.
schema:
  - name: polizas
    customProperties:
      - {property: descripcion, value: 'Una fila por póliza.'}
      - {property: aliases, value: [poliza]}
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
      - name: seguro
        description: 'Branch: invalidez y vida, riesgos de trabajo, or retiro, cesantía y vejez.'
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: IV, customProperties: [{property: aliases, value: [invalidez y vida, invalidez]}]}
          - {value: RT, customProperties: [{property: aliases, value: [riesgos de trabajo, riesgo de trabajo]}]}
          - {value: RCV, customProperties: [{property: aliases, value: [retiro cesantia y vejez, cesantia y vejez]}]}
        customProperties:
          - {property: descripcion, value: 'Ramo: invalidez y vida; riesgos de trabajo; o retiro, cesantía y vejez.'}
          - {property: aliases, value: [ramo, tipo de seguro]}
      - name: fecha_emision
        description: Issue date. Its month sets the policy's anniversary.
        logicalType: date
        physicalType: DATE
        required: true
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Fecha de emisión. Su mes fija el aniversario de la póliza.'}
          - {property: aliases, value: [f emision, emision]}
      - name: cuantia_basica
        description: 'Basic monthly amount, in pesos of fecha_cuantia. Default: the largest that gives pension_mensual.'
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Cuantía básica mensual, en pesos de fecha_cuantia. Por omisión, la mayor que da pension_mensual.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [cuantia]}
          - {property: derived_from, value: [pension_mensual]}
      - name: pmg
        description: Guaranteed minimum monthly pension, in pesos of fecha_cuantia.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Pensión mínima garantizada mensual, en pesos de fecha_cuantia.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [pension minima garantizada, pension minima]}
      - name: fecha_cuantia
        description: 'Date of the pesos in this policy''s amounts, additional benefits included. vigente is the 31 December to which the last February raise brought them. Default: issue, or vigente where cuantia_basica is blank.'
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Fecha de los pesos en que están los montos de la póliza, incluidos los beneficios adicionales. vigente es el 31 de diciembre al que los llevó el último aumento de febrero. Por omisión, la emisión, o vigente si falta cuantia_basica.'}
          - {property: unit, value: fecha_de_pesos}
      - name: porcentaje_incapacidad
        description: Degree of disability, for RT.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Grado de incapacidad, para RT.'}
          - {property: unit, value: fraccion}
          - {property: default, value: 1}
          - {property: aliases, value: [pip, incapacidad]}
      - name: tasa_tecnica
        description: Real yearly technical rate; under cusf, a new-scheme policy's offered rate.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: -0.05, maximum: 0.2}
        customProperties:
          - {property: descripcion, value: 'Tasa técnica real anual; con cusf, la tasa ofrecida de una póliza del nuevo esquema.'}
          - {property: unit, value: tasa}
          - {property: default, value: 0.035}
      - name: factor_incremento
        description: Multiplies every basic payment, as the 11% increase of 2002 does with 1.11.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0.5, maximum: 5}
        customProperties:
          - {property: descripcion, value: 'Multiplica todos los pagos básicos; por ejemplo, 1.11 para el incremento de 11% de 2002.'}
          - {property: default, value: 1}
      - name: orfandad_sencilla
        description: Whether the orphans have a living parent who is not in the policy.
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: descripcion, value: 'Si a los huérfanos les sobrevive un padre o una madre que no está en la póliza.'}
          - {property: default, value: false}
      - name: base_biometrica
        description: emssa97, or a name under bases_biometricas in cierre.yaml.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'emssa97, o un nombre de bases_biometricas en cierre.yaml.'}
          - {property: default, value: emssa97}
      - name: esquema
        description: 'Under cusf: the old or the new operating scheme.'
        logicalType: string
        physicalType: VARCHAR
        enum:
          - {value: anterior}
          - {value: nuevo}
        customProperties:
          - {property: descripcion, value: 'Con cusf: el esquema operativo, anterior o nuevo.'}
          - {property: default, value: anterior}
      - name: instituto
        description: 'Under cusf: the institute that granted the pension.'
        logicalType: string
        physicalType: VARCHAR
        enum:
          - {value: IMSS}
          - {value: ISSSTE}
        customProperties:
          - {property: descripcion, value: 'Con cusf: el instituto que otorgó la pensión.'}
          - {property: default, value: IMSS}
      - name: base_oferta
        description: 'Under cusf, new scheme: the biometric basis of the offer. Default: base_biometrica.'
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'Con cusf, nuevo esquema: la base biométrica de la oferta. Por omisión, base_biometrica.'}
      - name: base_capital
        description: 'Under cusf, new scheme: the biometric basis for capital.'
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'Con cusf, nuevo esquema: la base biométrica para el capital.'}
      - name: rme
        description: 'The policy''s share of the reserva matemática especial at the opening of a first close. Default: in proportion to rmp.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'La parte de la reserva matemática especial que toca a la póliza al abrir un primer cierre. Por omisión, en proporción a la rmp.'}
          - {property: unit, value: pesos}
      - name: fecha_prospectacion
        description: 'Under cusf: when the policy was prospected. Default: issue.'
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Con cusf: cuándo se prospectó la póliza. Por omisión, la emisión.'}
      - name: pension_mensual
        description: What the family is paid for the month of the close, with factor_incremento and without aguinaldo or additional benefits. For a policy that has ended, its last pension.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1000000000000.0}
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Lo que se paga a la familia por el mes del cierre, con factor_incremento y sin aguinaldo ni beneficios adicionales. En una póliza terminada, su última pensión.'}
          - {property: unit, value: pesos}
