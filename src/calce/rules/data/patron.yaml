# Labour law and accounting figures of an employer's close.
# A value dated 1997-01-01 was already in force on that day, the first that calce covers.
includes: [imss]
parameters:
  lft_prima_dias:
    description: Days of pay of prima de antigüedad for each year of service.
    unit: number
    source: LFT art. 162
    values: {1997-01-01: 12}
  lft_prima_piso:
    description: The least daily pay that counts for the prima, in minimum wages of the zone.
    unit: number
    source: LFT arts. 162 y 485
    values: {1997-01-01: 1}
  lft_prima_tope:
    description: The most daily pay that counts for the prima, in minimum wages of the zone.
    unit: number
    source: LFT arts. 162 y 486
    values: {1997-01-01: 2}
  lft_prima_renuncia:
    description: Years of service that a worker who resigns needs for the prima.
    unit: number
    source: LFT art. 162
    values: {1997-01-01: 15}
  prima_al_retiro:
    description: Whether the ready-made prima is paid on any retirement, or only with the service that a resignation needs.
    unit: choice
    options: [siempre, con_antiguedad]
    source: LFT art. 162; elección de la entidad
    values: {1997-01-01: siempre}
  tres_meses:
    description: Whether the months of a ready-made indemnización are earned in a line until the exit, or on the day of hire.
    unit: choice
    options: [con_el_servicio, de_inmediato]
    source: Elección de método; no es una cifra legal
    values: {1997-01-01: con_el_servicio}
  lft_indemnizacion_meses:
    description: Months of integrated pay owed on dismissal.
    unit: number
    source: LFT arts. 48 y 50
    values: {1997-01-01: 3}
  lft_indemnizacion_dias:
    description: Days of integrated pay owed on dismissal for each year of service.
    unit: number
    source: LFT art. 50
    reading: La ley obliga a estos días solo en los casos del art. 49. Con 0 se valúan solo los tres meses.
    values: {1997-01-01: 20}
  lft_dias_mes:
    description: Days in a month of pay. A year of pay is twelve such months.
    unit: number
    minimum: 28
    maximum: 31
    source: LFT art. 89
    values: {1997-01-01: 30}
  integrado_topado:
    description: Whether an integrated pay that sits at the IMSS cap is estimated from base pay, or taken from the census.
    unit: choice
    options: [estimado, censo]
    source: LFT arts. 84 y 89
    before: censo
    values: {1997-01-01: estimado}
  lft_factor_integracion:
    description: The company's integrated pay over base pay. It replaces the days of aguinaldo and holidays in an estimate.
    unit: number
    minimum: 1
    maximum: 5
    optional: true
    source: LFT art. 84; dato de la entidad
  lft_aguinaldo_dias:
    description: Days of aguinaldo, used only to estimate a missing or capped integrated pay.
    unit: number
    source: LFT art. 87
    values: {1997-01-01: 15}
  lft_prima_vacacional:
    description: The holiday bonus, used only to estimate a missing or capped integrated pay.
    unit: fraction
    source: LFT art. 80
    values: {1997-01-01: 0.25}
  lft_vacaciones_dias:
    description: Days of holiday after the first year, used only to estimate a missing or capped integrated pay.
    unit: number
    optional: true
    source: LFT art. 76, texto vigente desde 2023
    values: {2023-01-01: 12}
  lft_vacaciones_paso:
    description: Days of holiday added each year at first, and then every lft_vacaciones_anios years.
    unit: number
    source: LFT art. 76
    values: {1997-01-01: 2}
  lft_vacaciones_anios:
    description: The years of service in which holidays grow yearly, and the length of each later step.
    unit: integer
    minimum: 1
    source: LFT art. 76
    values: {1997-01-01: 5}
  flujos_del_costo:
    description: Whether a year's interest runs on the flows that the last close expected, or on the actual ones.
    unit: choice
    options: [esperados, reales]
    source: Guía Actuarial 4, 2.7 a 2.10
    before: reales
    values: {1997-01-01: esperados}
  perdida_tras_externa:
    description: Whether the loss that follows a valuation made elsewhere is split on the assumptions of its close.
    unit: choice
    options: [por_origen, experiencia]
    source: Elección de método; no es una cifra legal
    before: experiencia
    values: {1997-01-01: por_origen}
  reducciones_previas:
    description: Whether a cut in the plan file is set against the curtailments that earlier quarters booked.
    unit: choice
    options: [descontadas, ignoradas]
    source: Elección de método; no es una cifra legal
    before: ignoradas
    values: {1997-01-01: descontadas}
  terminacion_nic19:
    description: Whether NIC 19 books a termination benefit once the company is committed to it, or accrues it.
    unit: choice
    options: [al_compromiso, devengada]
    source: NIC 19, beneficios por terminación
    before: devengada
    values: {1997-01-01: al_compromiso}
  corredor:
    description: The share of the greater of obligation and assets within which gains and losses are not amortised.
    unit: fraction
    maximum: 0.1
    source: Boletín D-3, 44; NIC 19 antes de 2013
    values: {1997-01-01: 0.1}
  piso_salario:
    description: Whether projected base pay is held at the projected minimum wage of its zone.
    unit: choice
    options: [minimo, ninguno]
    source: LFT art. 90
    before: ninguno
    values: {1997-01-01: minimo}
  base_reemplazo:
    description: Whether a year of IMSS pension is set against 365 days of pay, or against twelve payroll months.
    unit: choice
    options: [dias_imss, dias_nomina]
    source: Elección de método; no es una cifra legal
    before: dias_nomina
    values: {1997-01-01: dias_imss}
  lisr_anios_servicios_pasados:
    description: The years over which the funding of past service is spread, to be deductible.
    unit: integer
    minimum: 1
    maximum: 100
    source: LISR vigente en 2003, art. 33, según Escalante Chong (UNAM, 2003)
    values: {1997-01-01: 10}
  lisr_valores_gubernamentales:
    description: The least share of a deductible fund that is held in federal securities or debt funds.
    unit: fraction
    source: LISR vigente en 2003, art. 33, según Escalante Chong (UNAM, 2003)
    values: {1997-01-01: 0.3}
  edad_actuarial:
    description: Whether a person's age is that of the nearest birthday or of the last.
    unit: choice
    options: [cercana, cumplida]
    source: Elección de método; no es una cifra legal
    values: {1997-01-01: cercana}
