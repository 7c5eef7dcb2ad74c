apiVersion: v3.2.0
kind: DataContract
id: calce.patron.decrementos
version: 1.0.0
status: active
description:
  purpose: Assumptions by age, and if need be by sex and service. A blank cell gives nothing.
schema:
  - name: decrementos
    customProperties:
      - {property: descripcion, value: 'Hipótesis por edad y, si hace falta, por sexo y antigüedad. Una celda vacía no aporta ningún valor.'}
      - {property: aliases, value: [tabla de decrementos, tabla de servicio]}
    properties:
      - name: edad
        description: Age.
        logicalType: integer
        physicalType: INTEGER
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 130}
        customProperties:
          - {property: descripcion, value: 'Edad.'}
          - {property: aliases, value: [x]}
      - name: sexo
        description: 'The sex that the row is for. Default: both.'
        logicalType: string
        physicalType: VARCHAR
        enum:
          - {value: H, customProperties: [{property: aliases, value: [hombre, masculino]}]}
          - {value: M, customProperties: [{property: aliases, value: [mujer, femenino]}]}
        customProperties:
          - {property: descripcion, value: 'El sexo al que se aplica la fila. Por omisión, ambos.'}
          - {property: unit, value: sexo}
          - {property: aliases, value: [genero, m o f, h o m]}
      - name: antiguedad
        description: Completed years of service from which the row holds.
        logicalType: integer
        physicalType: INTEGER
        logicalTypeOptions: {minimum: 0, maximum: 80}
        customProperties:
          - {property: descripcion, value: 'Años cumplidos de servicio a partir de los cuales se aplica la fila.'}
          - {property: default, value: 0}
      - name: mortalidad
        description: Death in service.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Muerte en servicio activo.'}
          - {property: unit, value: tasa}
          - {property: aliases, value: [muerte]}
      - name: invalidez
        description: Disability.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Invalidez.'}
          - {property: unit, value: tasa}
      - name: rotacion
        description: 'Turnover: resignation and dismissal together.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Rotación: renuncia y despido juntos.'}
          - {property: unit, value: tasa}
      - name: proporcion_despido
        description: The share of rotacion that is dismissal.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'La parte de rotacion que es despido.'}
          - {property: unit, value: tasa}
      - name: renuncia
        description: Resignation, in place of rotacion.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Renuncia, en lugar de rotacion.'}
          - {property: unit, value: tasa}
          - {property: aliases, value: [rotacion voluntaria, separacion voluntaria]}
      - name: despido
        description: Dismissal, in place of rotacion.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Despido, en lugar de rotacion.'}
          - {property: unit, value: tasa}
      - name: retiro
        description: Retirement during the year of age.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Retiro en el transcurso del año de edad.'}
          - {property: unit, value: tasa}
          - {property: aliases, value: [jubilacion]}
      - name: retiro_exacto
        description: Retirement on reaching the age, before any other exit.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Retiro al cumplir la edad, antes de cualquier otra salida.'}
          - {property: unit, value: tasa}
      - name: merito
        description: 'The merit scale: pay at this age relative to other ages.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 1.0e-06, maximum: 1000000000.0}
        customProperties:
          - {property: descripcion, value: 'La carrera salarial: el salario a esta edad en relación con el de las demás.'}
          - {property: aliases, value: [escala salarial]}
      - name: costo_medico
        description: Yearly medical cost of one person, in pesos of the close.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Costo médico anual por persona, en pesos del cierre.'}
          - {property: unit, value: pesos}
      - name: qx
        description: The rate, in a file that one assumption names.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'La tasa, en un archivo que se indica en una sola hipótesis.'}
          - {property: probability, value: true}
          - {property: unit, value: tasa}
          - {property: aliases, value: [tasa]}
      - name: qx_hombres
        description: The same for men.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Lo mismo, para hombres.'}
          - {property: probability, value: true}
          - {property: unit, value: tasa}
      - name: qx_mujeres
        description: The same for women.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'Lo mismo, para mujeres.'}
          - {property: probability, value: true}
          - {property: unit, value: tasa}
