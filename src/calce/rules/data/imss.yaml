# IMSS retirement pensions. A value dated 1997-01-01 was already in force on that day, the first that calce covers.
parameters:
  imss_unidad:
    description: The unit of the art. 167 bands and of the pay cap. Before 2016 both choices are the minimum wage.
    unit: choice
    options: [uma, salario_minimo]
    source: LSS 1973 art. 167 y LSS 1997 art. 28 dicen salario mínimo; el IMSS aplica la UMA
    reading: El valor por omisión sigue la práctica del IMSS, no la letra de la ley.
    values: {1997-01-01: uma}
  imss_tope:
    description: The cap on contributory pay, in units. Some sources hold Ley 73 pensions to 10.
    unit: number
    minimum: 1
    maximum: 100
    source: LSS 1997 art. 28 y su transitorio
    values:
      {1997-01-01: 10, 1997-07-01: 15, 1998-07-01: 16, 1999-07-01: 17, 2000-07-01: 18, 2001-07-01: 19,
       2002-07-01: 20, 2003-07-01: 21, 2004-07-01: 22, 2005-07-01: 23, 2006-07-01: 24, 2007-07-01: 25}
  imss_edad_minima:
    description: The first age of a pension for cesantía en edad avanzada.
    unit: integer
    source: LSS 1973 art. 145; LSS 1997 art. 154
    values: {1997-01-01: 60}
  imss_edad_vejez:
    description: The age of the full old-age pension.
    unit: integer
    source: LSS 1973 art. 138; LSS 1997 art. 162
    values: {1997-01-01: 65}

  ley73_alta_antes_de:
    description: Only those first insured before this day may choose Ley 73.
    unit: date
    source: LSS 1997, artículo tercero transitorio
    values: {1997-01-01: 1997-07-01}
  ley73_semanas:
    description: Weeks needed for a pension. Increments count from here.
    unit: integer
    source: LSS 1973 arts. 138 y 145
    values: {1997-01-01: 500}
  ley73_semanas_promedio:
    description: The last weeks over which pay is averaged.
    unit: integer
    minimum: 1
    maximum: 1000
    source: LSS 1973 art. 167
    values: {1997-01-01: 250}
  ley73_semanas_medio_incremento:
    description: Leftover weeks from which half an increment is added.
    unit: integer
    source: LSS 1973 art. 167
    values: {1997-01-01: 13}
  ley73_semanas_incremento_entero:
    description: Leftover weeks from which a whole increment is added.
    unit: integer
    source: LSS 1973 art. 167
    values: {1997-01-01: 27}
  ley73_reduccion_anual:
    description: The share of the pension lost for each year short of the old-age pension.
    unit: fraction
    source: LSS 1973 art. 171
    values: {1997-01-01: 0.05}
  ley73_seis_meses:
    description: Whether an age of exactly six months past a birthday counts as the next year. More always does.
    unit: choice
    options: [sube, baja]
    source: LSS 1973 art. 171
    reading: Las fuentes difieren sobre el medio año exacto.
    values: {1997-01-01: sube}
  ley73_conyuge:
    description: The allowance for a spouse, as a share of the cuantía.
    unit: fraction
    source: LSS 1973 art. 164
    values: {1997-01-01: 0.15}
  ley73_hijo:
    description: The allowance for each dependent child.
    unit: fraction
    source: LSS 1973 art. 164
    values: {1997-01-01: 0.10}
  ley73_ascendiente:
    description: The allowance for each dependent parent, when there is no spouse or child.
    unit: fraction
    source: LSS 1973 art. 164
    values: {1997-01-01: 0.10}
  ley73_ayuda_sin_dependientes:
    description: The ayuda asistencial of a pensioner with no dependants.
    unit: fraction
    source: LSS 1973 art. 164
    values: {1997-01-01: 0.15}
  ley73_ayuda_un_ascendiente:
    description: The ayuda asistencial of a pensioner whose only dependant is one parent.
    unit: fraction
    source: LSS 1973 art. 164
    values: {1997-01-01: 0.10}
  ley73_pension_minima:
    description: The least pension, in minimum wages.
    unit: number
    source: LSS 1973 art. 168
    values: {1997-01-01: 1}
  ley73_factor:
    description: The factor on pensions of at least one minimum wage from age 60.
    unit: number
    minimum: 1
    maximum: 2
    source: Artículo decimocuarto transitorio de la reforma del DOF 2001-12-20
    reading: Se aplica desde el día siguiente a su publicación.
    values: {1997-01-01: 1, 2001-12-21: 1.11}

  ley97_retiro:
    description: The employer's contribution for retiro, as a share of contributory pay.
    unit: fraction
    source: LSS 1997 art. 168 I
    values: {1997-01-01: 0.02}
  ley97_cuota_obrera:
    description: The worker's contribution for cesantía y vejez.
    unit: fraction
    source: LSS 1997 art. 168 II
    values: {1997-01-01: 0.01125}
  ley97_cuota_patronal:
    description: The employer's contribution for cesantía y vejez, until the table by pay band starts in 2023.
    unit: fraction
    source: LSS 1997 art. 168 II
    values: {1997-01-01: 0.0315}
  ley97_cuota_estatal:
    description: The State's contribution until 2022, as a share of the employer's for cesantía y vejez.
    unit: fraction
    source: LSS 1997 art. 168 III, derogada desde 2023
    values: {1997-01-01: 0.07143}
  ley97_reforma_2020:
    description: Whether the 2020 reform is known. A valuation dated before it projects the law of its own day.
    unit: choice
    options: [aplica, no_aplica]
    source: DOF 2020-12-16
    values: {1997-01-01: no_aplica, 2020-12-16: aplica}
  ley97_inicio_reforma:
    description: The day from which the pensión garantizada follows the table by pay, weeks and age.
    unit: date
    source: DOF 2020-12-16
    values: {1997-01-01: 2021-01-01}
  ley97_semanas:
    description: Weeks needed for a pension that starts on the date.
    unit: integer
    source: LSS 1997 arts. 154 y 162, y transitorio del DOF 2020-12-16
    values:
      {1997-01-01: 1250, 2021-01-01: 750, 2022-01-01: 775, 2023-01-01: 800, 2024-01-01: 825, 2025-01-01: 850,
       2026-01-01: 875, 2027-01-01: 900, 2028-01-01: 925, 2029-01-01: 950, 2030-01-01: 975, 2031-01-01: 1000}
  ley97_margen_anticipada:
    description: How far the annuity must exceed the pensión garantizada for a pension before the first age.
    unit: fraction
    source: LSS 1997 art. 158
    values: {1997-01-01: 0.30}
  ley97_viudez:
    description: The share of the pension that the balance must also buy for a surviving spouse.
    unit: fraction
    source: LSS 1997 arts. 131 y 159
    values: {1997-01-01: 0.90}
  ley97_base_garantizada:
    description: The day in whose pesos the table of the pensión garantizada is stated. It is indexed each February.
    unit: date
    source: LSS 1997 art. 170, reforma del DOF 2020-12-16
    reading: Se actualiza desde el febrero anterior a la reforma.
    values: {1997-01-01: 2020-02-01}
  ley97_indice_garantizada:
    description: Whether the pensión garantizada rises each February by the INPC of the year before, or by the UDI.
    unit: choice
    options: [inpc, udi]
    source: LSS 1997 art. 170
    before: udi
    values: {1997-01-01: inpc}
  ley97_base_cuota_social_2009:
    description: The day in whose pesos the cuota social paid until 2022 is stated.
    unit: date
    source: LSS 1997 art. 168 IV, reforma de 2009
    reading: Se indiza con la UDI, y se usa también para los años anteriores a 2009.
    values: {1997-01-01: 2009-05-26}
  ley97_base_cuota_social_2023:
    description: The day in whose pesos the cuota social paid from 2023 is stated.
    unit: date
    source: LSS 1997 art. 168 IV, reforma del DOF 2020-12-16
    reading: Se indiza con la UDI desde el día de su publicación.
    values: {1997-01-01: 2020-12-16}

  ley97_rendimiento:
    description: The Afore's yearly return above inflation, before its fee.
    unit: rate
    minimum: -0.1
    maximum: 0.15
    source: Hipótesis; no es una cifra legal
    values: {1997-01-01: 0.04}
  ley97_comision:
    description: The Afore's yearly fee, as a share of the balance. Leave it at 0 if the return is already net.
    unit: fraction
    maximum: 0.05
    source: Hipótesis; no es una cifra legal
    values: {1997-01-01: 0}
  ley97_tasa_renta:
    description: The real rate at which the annuity is priced, on table EMSSA-97.
    unit: rate
    minimum: -0.05
    maximum: 0.15
    source: Hipótesis; no es una cifra legal
    values: {1997-01-01: 0.035}
  ley97_diferencia_edad:
    description: Years by which a husband is older than his wife.
    unit: integer
    minimum: -30
    maximum: 30
    source: Hipótesis; no es una cifra legal
    values: {1997-01-01: 3}
  imss_densidad:
    description: The share of future weeks, and of past weeks that must be estimated, in which the worker contributes.
    unit: fraction
    source: Hipótesis; no es una cifra legal
    values: {1997-01-01: 1}
