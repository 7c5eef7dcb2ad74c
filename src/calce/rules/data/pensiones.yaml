# What a family is paid and how it is valued, under every insurer rule set.
# The figures are those in force in 2009, applied from the start of the scheme; earlier amendments are not modelled.
# `reading` and `source` are in Spanish because the report prints them.
parameters:
  prestaciones:
    description: Whether benefits are those of the statutes, or simplified ones.
    unit: choice
    source: Ley del Seguro Social, artículos 58, 136 y 139; Ley del ISSSTE
    options: [ley, simplificadas]
    before: simplificadas
    values: {1997-07-01: ley}
  asignacion_conyuge:
    description: Allowance of a disabled titular for a spouse.
    unit: fraction
    source: Ley del Seguro Social, artículo 138
    values: {1997-07-01: 0.15}
  asignacion_hijo:
    description: Allowance for each child.
    unit: fraction
    source: Ley del Seguro Social, artículo 138
    values: {1997-07-01: 0.1}
  asignacion_ascendiente:
    description: Allowance for each of several ascendants, with no spouse or child.
    unit: fraction
    source: Ley del Seguro Social, artículo 138
    values: {1997-07-01: 0.1}
  asignacion_ascendiente_unico:
    description: Allowance and assistance together for a single ascendant.
    unit: fraction
    source: Ley del Seguro Social, artículo 138
    values: {1997-07-01: 0.2}
  ayuda_soledad:
    description: Assistance of a titular with no dependants.
    unit: fraction
    source: Ley del Seguro Social, artículo 138
    values: {1997-07-01: 0.15}
  pension_viudez:
    description: A surviving spouse's share.
    unit: fraction
    source: Ley del Seguro Social, pensión de viudez
    reading: Con las prestaciones de ley, la ayuda asistencial de la viuda o el viudo queda fuera del tope familiar y del
      aguinaldo; con las simplificadas, dentro.
    values: {1997-07-01: 0.9}
  pension_viudez_rt:
    description: A surviving spouse's least share under RT.
    unit: fraction
    source: Ley del Seguro Social, riesgos de trabajo
    values: {1997-07-01: 0.4}
  pension_orfandad:
    description: The share of a child who has a living parent.
    unit: fraction
    source: Ley del Seguro Social, pensión de orfandad
    values: {1997-07-01: 0.2}
  pension_orfandad_doble:
    description: The share of a child who has none.
    unit: fraction
    source: Ley del Seguro Social, pensión de orfandad
    values: {1997-07-01: 0.3}
  pension_ascendiente:
    description: An ascendant's share, with no spouse or child.
    unit: fraction
    source: Ley del Seguro Social, pensión de ascendientes
    values: {1997-07-01: 0.2}
  tope_familiar:
    description: The most that the survivors' shares add up to.
    unit: number
    source: Ley del Seguro Social, límite de las pensiones de los beneficiarios
    maximum: 12
    values: {1997-07-01: 1}
  finiquito:
    description: Monthly pensions paid when an orphan's right ends. Under ley, a double orphan's is larger as their share is.
    unit: number
    source: Ley del Seguro Social, pensión de orfandad
    reading: El finiquito son tres mensualidades del huérfano, sin el tope familiar. Con las prestaciones simplificadas son
      siempre al 20%.
    maximum: 12
    values: {1997-07-01: 0.6}
  meses_aguinaldo:
    description: Months of aguinaldo under IV and RCV.
    unit: number
    source: Ley del Seguro Social, aguinaldo
    maximum: 12
    values: {1997-07-01: 1}
  meses_aguinaldo_rt:
    description: Months of aguinaldo under RT.
    unit: number
    source: Ley del Seguro Social, riesgos de trabajo
    maximum: 12
    values: {1997-07-01: 0.5}
  incapacidad_sin_aguinaldo:
    description: Under ley, the greatest incapacity at which an RT titular has no aguinaldo.
    unit: fraction
    source: Ley del Seguro Social, artículo 58
    values: {1997-07-01: 0.5}
  dias_gratificacion:
    description: Days of an ISSSTE pension's yearly gratificación.
    unit: number
    source: Ley del ISSSTE, artículos 62 a 68 y 118 a 135
    maximum: 360
    values: {1997-07-01: 40}
  aportacion_retiro:
    description: What is paid to the retirement account of an ISSSTE titular under IV or RT, as a part of the pension.
    unit: fraction
    source: Ley del ISSSTE, artículos 62 a 68 y 118 a 135
    values: {1997-07-01: 0.113}
  edad_fin_pension:
    description: The age at which the pension of an ISSSTE titular under IV or RT ends.
    unit: integer
    source: Ley del ISSSTE, artículos 62 a 68 y 118 a 135
    reading: La pensión de invalidez o de riesgos de trabajo del ISSSTE no reserva sobrevivencia mientras vive el titular,
      pues su muerte trae una prima nueva.
    maximum: 100
    values: {1997-07-01: 65}
  edad_limite_hijos:
    description: The age at which the right of a child who is not disabled ends.
    unit: integer
    source: Ley del Seguro Social, pensión de orfandad
    minimum: 1
    maximum: 60
    values: {1997-07-01: 25}
  fraccionamiento:
    description: How monthly payments are valued within a year.
    unit: choice
    source: Método de valuación
    options: [woolhouse, anual, cierta]
    values: {1997-07-01: woolhouse}
  desercion:
    description: How a dropout table is applied.
    unit: choice
    source: Método de valuación
    options: [acumulada, por_edad]
    values: {1997-07-01: acumulada}
  edad:
    description: Whether a member's age at issue is that of the last birthday or of the nearest.
    unit: choice
    source: Método de valuación
    options: [cumplida, cercana]
    values: {1997-07-01: cumplida}
  tasa_tecnica:
    description: The real technical rate i of the ledgers and of the descalce.
    unit: rate
    source: Reglas de Operación para los Seguros de Pensiones, interés técnico
    minimum: 0
    values: {1997-07-01: 0.035}
  tasa_contingencia:
    description: The contingency reserve, as a part of rmp and rrc.
    unit: fraction
    source: Reglas de Operación para los Seguros de Pensiones, reserva de contingencia
    values: {1997-07-01: 0.02}
  meses_ropc:
    description: Months for which an uncollected payment stays in ropc.
    unit: integer
    source: Reglas de Operación para los Seguros de Pensiones, reserva para obligaciones pendientes de cumplir
    maximum: 1200
    values: {1997-07-01: 12}
  dias_pago_fondo:
    description: Days after a month-end by which its contribution to the fondo especial is due.
    unit: integer
    source: Reglas de Operación para los Seguros de Pensiones, fondo especial
    maximum: 366
    values: {1997-07-01: 20}
  dias_pago_fondo_diciembre:
    description: The same for December.
    unit: integer
    source: Reglas de Operación para los Seguros de Pensiones, fondo especial
    maximum: 366
    values: {1997-07-01: 30}
  tope_tasa_mercado:
    description: The most that a holding valued at market earns in its first year.
    unit: rate
    source: Reglas para el capital mínimo de garantía, descalce
    values: {1997-07-01: 0.035}
  inflacion:
    description: The yearly inflation that makes payments in pesos real. By default, the UDI's last twelve months.
    unit: rate
    source: Supuesto de la institución
    optional: true
  busqueda_inversa:
    description: Whether a reverse stress gives the smallest shock in either direction, or the first that it finds.
    unit: choice
    source: Método de calce
    options: [menor, primera]
    before: primera
    values: {1997-07-01: menor}
  contingencia_en_descalce:
    description: Contingency reserve that leaves the assets with each payment, in the exact method.
    unit: fraction
    source: Reglas para el capital mínimo de garantía, descalce
    reading: En el método exacto, la contingencia liberada sale de los activos con cada pago.
    values: {1997-07-01: 0.02}
  issste_asignacion_conyuge:
    description: ISSSTE's asignacion_conyuge. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: fraction
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
  issste_asignacion_hijo:
    description: ISSSTE's asignacion_hijo. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: fraction
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
  issste_asignacion_ascendiente:
    description: ISSSTE's asignacion_ascendiente. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: fraction
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
  issste_asignacion_ascendiente_unico:
    description: ISSSTE's asignacion_ascendiente_unico. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: fraction
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
  issste_ayuda_soledad:
    description: ISSSTE's ayuda_soledad. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: fraction
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
  issste_pension_viudez:
    description: ISSSTE's pension_viudez. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: fraction
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
  issste_pension_viudez_rt:
    description: ISSSTE's pension_viudez_rt. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: fraction
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
  issste_pension_orfandad:
    description: ISSSTE's pension_orfandad. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: fraction
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
  issste_pension_orfandad_doble:
    description: ISSSTE's pension_orfandad_doble. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: fraction
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
  issste_pension_ascendiente:
    description: ISSSTE's pension_ascendiente. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: fraction
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
  issste_tope_familiar:
    description: ISSSTE's tope_familiar. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: number
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
    maximum: 12
  issste_finiquito:
    description: ISSSTE's finiquito. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: number
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
    maximum: 12
  issste_meses_aguinaldo:
    description: ISSSTE's meses_aguinaldo. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: number
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
    maximum: 12
  issste_meses_aguinaldo_rt:
    description: ISSSTE's meses_aguinaldo_rt. Give all the issste_ parameters, to use them in place of its law, or none.
    unit: number
    source: Ley del ISSSTE; lo aporta el usuario
    optional: true
    maximum: 12
