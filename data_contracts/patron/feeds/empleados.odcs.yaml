apiVersion: v3.2.0
kind: DataContract
id: calce.patron.empleados
version: 1.0.0
status: active
description:
  purpose: 'One row a person: in service, pensioned, or gone. Names are not needed, and are not read.'
schema:
  - name: empleados
    customProperties:
      - {property: descripcion, value: 'Una fila por persona: activa, pensionada o dada de baja. Los nombres no hacen falta y no se leen.'}
      - {property: aliases, value: [censo, nomina, plantilla, trabajadores, personal]}
    properties:
      - name: empleado
        description: Employee number. Text, so leading zeros count.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Número de empleado. Es texto, así que cuentan los ceros a la izquierda.'}
          - {property: aliases, value: [clave, id, identificador, num de empleado, id empleado, codigo empleado, codigo de empleado, clave de empleado, num de trabajador, num de nomina, codigo]}
      - name: sexo
        description: 'H (hombre) or M (mujer). Default: from the CURP.'
        logicalType: string
        physicalType: VARCHAR
        enum:
          - {value: H, customProperties: [{property: aliases, value: [hombre, masculino]}]}
          - {value: M, customProperties: [{property: aliases, value: [mujer, femenino]}]}
        customProperties:
          - {property: descripcion, value: 'H (hombre) o M (mujer). Por omisión, se toma de la CURP.'}
          - {property: unit, value: sexo}
          - {property: aliases, value: [genero, m o f, h o m]}
      - name: fecha_nacimiento
        description: 'Date of birth. Default: from the CURP or the RFC.'
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Fecha de nacimiento. Por omisión, se toma de la CURP o del RFC.'}
          - {property: unit, value: nacimiento}
          - {property: aliases, value: [f nacimiento, fecha nac, f nac, nacimiento]}
      - name: fecha_ingreso
        description: First day of service.
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Primer día de servicio.'}
          - {property: aliases, value: [ingreso, fecha alta, fecha de antiguedad, fecha de contratacion, FechaInicioRelLaboral]}
      - name: salario_diario
        description: Base pay a day. Give base pay by the day, the month or the year.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 10000000.0}
        customProperties:
          - {property: descripcion, value: 'Salario base diario. Indique el salario base por día, por mes o por año.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [sueldo diario, salario base diario, sueldo base diario, cuota diaria]}
      - name: salario_mensual
        description: Base pay a month.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1000000000.0}
        customProperties:
          - {property: descripcion, value: 'Salario base mensual.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [sueldo mensual, sueldo base mensual, salario base mensual, sueldo mensual base, ultimo sueldo mensual base, sueldo tabular bruto, monto mensual bruto de la remuneracion en tabulador]}
      - name: salario_anual
        description: Base pay a year.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 10000000000.0}
        customProperties:
          - {property: descripcion, value: 'Salario base anual.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [sueldo anual]}
      - name: salario_integrado_diario
        description: 'Integrated pay a day (LFT art. 84). Default: base pay with the least aguinaldo and holiday bonus.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 10000000.0}
        customProperties:
          - {property: descripcion, value: 'Salario diario integrado (LFT art. 84). Por omisión, el salario base con el aguinaldo y la prima vacacional mínimos.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [sdi, salario diario integrado, sueldo diario integrado, sueldointegrado]}
      - name: salario_integrado_mensual
        description: Integrated pay a month.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1000000000.0}
        customProperties:
          - {property: descripcion, value: 'Salario integrado mensual.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [sueldo integrado mensual, sueldo mensual integrado, salario mensual integrado, ultimo sueldo mensual integrado]}
      - name: salario_imss_diario
        description: 'Daily pay on which IMSS contributions are made. Default: integrated pay.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 10000000.0}
        customProperties:
          - {property: descripcion, value: 'Salario diario con el que se cotiza al IMSS. Por omisión, el integrado.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [sbc, salario base de cotizacion, SalarioBaseCotApor]}
      - name: zona
        description: Minimum-wage zone.
        logicalType: string
        physicalType: VARCHAR
        enum:
          - {value: general, customProperties: [{property: aliases, value: [resto del pais, zona general, zsmg, a]}]}
          - {value: frontera, customProperties: [{property: aliases, value: [frontera norte, zlfn, zona libre de la frontera norte]}]}
        customProperties:
          - {property: descripcion, value: 'Zona de salario mínimo.'}
          - {property: default, value: general}
          - {property: aliases, value: [zona salario, zona salarial]}
      - name: grupo
        description: A label by which plans choose their members.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'Etiqueta con la que los planes eligen a sus participantes.'}
          - {property: aliases, value: [tipo de empleado]}
      - name: estatus
        description: activo; diferido, jubilado, invalido or beneficiario for someone owed a pension; baja for someone owed nothing.
        logicalType: string
        physicalType: VARCHAR
        enum:
          - {value: activo, customProperties: [{property: aliases, value: [activa, a, alta, r, reingreso, vigente]}]}
          - {value: diferido, customProperties: [{property: aliases, value: [diferida]}]}
          - {value: jubilado, customProperties: [{property: aliases, value: [jubilada, pensionado, pensionada, retirado, retirada]}]}
          - {value: invalido, customProperties: [{property: aliases, value: [invalida]}]}
          - {value: beneficiario, customProperties: [{property: aliases, value: [beneficiaria, viuda, viudo]}]}
          - {value: baja, customProperties: [{property: aliases, value: [b, inactivo]}]}
        customProperties:
          - {property: descripcion, value: 'activo; diferido, jubilado, invalido o beneficiario si se le debe una pensión; baja si no se le debe nada.'}
          - {property: default, value: activo}
          - {property: aliases, value: [status, estado empleado, situacion]}
      - name: fecha_baja
        description: Last day of service. Someone activo who left by the close is not valued.
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Último día de servicio. No se valúa a un activo que haya salido a la fecha del cierre.'}
          - {property: aliases, value: [f baja]}
      - name: causa_baja
        description: Why the person left. For the record only.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'Motivo de la baja. Es solo informativo.'}
          - {property: aliases, value: [motivo baja]}
      - name: fecha_reingreso
        description: First day of service of someone hired again. It replaces fecha_ingreso.
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Primer día de servicio de quien fue recontratado. Sustituye a fecha_ingreso.'}
      - name: curp
        description: The CURP, which gives a missing sex and date of birth. It is published blank.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'La CURP, de la que se toman el sexo y la fecha de nacimiento si faltan. Se publica en blanco.'}
      - name: rfc
        description: The RFC, which gives a missing date of birth. It is published blank.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'El RFC, del que se toma la fecha de nacimiento si falta. Se publica en blanco.'}
      - name: edad
        description: Age at the close, used only without a date of birth.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 120}
        customProperties:
          - {property: descripcion, value: 'Edad al cierre. Solo se utiliza si falta la fecha de nacimiento.'}
      - name: antiguedad
        description: 'Years of service at the close, used only without fecha_ingreso: 14.5, 14 años 6 meses or P14Y6M.'
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'Años de servicio al cierre. Solo se utiliza si falta fecha_ingreso.'}
          - {property: unit, value: anios}
          - {property: aliases, value: [anios de servicio, años de servicio, años de antigüedad]}
      - name: salarios_acumulados
        description: 'Base pay from hire to the close, for career-average plans. Default: today''s pay projected back.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Salario base acumulado del ingreso al cierre, para planes de promedio de carrera. Por omisión, el salario actual proyectado hacia atrás.'}
          - {property: unit, value: pesos}
      - name: pension_mensual
        description: The pension of someone who has left, as it will be paid in the coming year or when it starts.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1000000000.0}
        customProperties:
          - {property: descripcion, value: 'La pensión de quien ya salió, como se pagará el próximo año o cuando comience.'}
          - {property: unit, value: pesos}
      - name: pension_anual
        description: The same, a year.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 10000000000.0}
        customProperties:
          - {property: descripcion, value: 'Lo mismo, al año.'}
          - {property: unit, value: pesos}
      - name: fecha_pension
        description: 'When the pension began, for what is left of a guarantee or a term. Default: fecha_baja, or the close.'
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Cuándo comenzó la pensión, para saber lo que resta de una garantía o de un plazo. Por omisión, fecha_baja o el cierre.'}
      - name: plan
        description: The plan that pays the pension, when several could.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'El plan que paga la pensión, cuando pueden ser varios.'}
      - name: beneficio
        description: 'The benefit whose form the pension has. Default: the plan''s first for that status.'
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'El beneficio cuya forma de pago tiene la pensión. Por omisión, el primero del plan para ese estatus.'}
      - name: conyuge
        description: 'Whether there is a spouse, for pensions in payment and the IMSS. Default: the assumed share.'
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: descripcion, value: 'Si tiene cónyuge, para las pensiones en curso de pago y el IMSS. Por omisión, la proporción supuesta.'}
      - name: fecha_nacimiento_conyuge
        description: The spouse's date of birth, for a pension in payment.
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Fecha de nacimiento del cónyuge, para una pensión en curso de pago.'}
          - {property: unit, value: nacimiento}
      - name: hijos
        description: Dependent children, for the IMSS pension.
        logicalType: integer
        physicalType: INTEGER
        logicalTypeOptions: {minimum: 0, maximum: 30}
        customProperties:
          - {property: descripcion, value: 'Hijos dependientes, para la pensión del IMSS.'}
      - name: semanas_imss
        description: 'Weeks of IMSS contributions. Default: estimated from fecha_alta_imss.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 4500}
        customProperties:
          - {property: descripcion, value: 'Semanas cotizadas al IMSS. Por omisión, se estiman desde fecha_alta_imss.'}
          - {property: aliases, value: [semanas, semanas cotizadas]}
      - name: fecha_alta_imss
        description: 'First day insured with IMSS. Default: fecha_ingreso.'
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Primer día como asegurado del IMSS. Por omisión, fecha_ingreso.'}
          - {property: aliases, value: [alta imss]}
      - name: saldo_afore
        description: 'Afore balance. Default: estimated.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Saldo en la afore. Por omisión, se estima.'}
          - {property: unit, value: pesos}
      - name: saldo_cuenta
        description: 'Balance of the person''s account in the plan. Default: 0.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Saldo de su cuenta individual en el plan. Por omisión, 0.'}
          - {property: unit, value: pesos}
      - name: tasa_ahorro
        description: 'The share of pay that the person saves in the plan. Default: 0.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1}
        customProperties:
          - {property: descripcion, value: 'La parte del salario que ahorra en el plan. Por omisión, 0.'}
          - {property: unit, value: tasa}
      - name: dato_1
        description: Any figure that a plan's formula needs, such as a frozen benefit or an extra credit.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: -100000000000000.0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Cualquier cifra que necesite la fórmula de un plan, como un beneficio congelado o un crédito adicional.'}
      - name: dato_2
        description: Any figure that a plan's formula needs, such as a frozen benefit or an extra credit.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: -100000000000000.0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Cualquier cifra que necesite la fórmula de un plan, como un beneficio congelado o un crédito adicional.'}
      - name: dato_3
        description: Any figure that a plan's formula needs, such as a frozen benefit or an extra credit.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: -100000000000000.0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Cualquier cifra que necesite la fórmula de un plan, como un beneficio congelado o un crédito adicional.'}
      - name: subsidiaria
        description: The key or name of the person's company, when cierre.yaml has subsidiarias.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'La clave o el nombre de la empresa de la persona, cuando cierre.yaml tiene subsidiarias.'}
          - {property: after_format_1, value: true}
          - {property: aliases, value: [filial]}
