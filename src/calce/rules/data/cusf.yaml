# The Circular Única de Seguros y Fianzas, from the prose of its 2024 text in a copy that lacks the equations.
# Effective dates are that text's, not the first enactment's. A check on CNSF's own system, not a filing.
includes: [pensiones]
parameters:
  base_anterior:
    description: 'The biometric basis of old-scheme policies: the 1997 tables.'
    unit: name
    source: CUSF 5.8.3
    values: {2024-01-01: emssa97}
  tablas_con_mejora:
    description: The life tables of a basis that its mejora improves, unless the basis gives mejora_invalidos.
    unit: choice
    source: CUSF 14.2.5
    options: [no_invalidos, todas]
    before: todas
    values: {2024-01-01: no_invalidos}
  tope_tasa_ofrecida:
    description: The cap on a new-scheme policy's offered rate.
    unit: rate
    source: CUSF 5.8.4
    reading: En el nuevo esquema se reserva lo mayor entre la base biométrica y la de la oferta, a la tasa ofrecida con tope
      de 3.5%.
    values: {2024-01-01: 0.035}
  inicio_emssa15:
    description: The first day of the offers that EMSSA-15 serves, and EMSSA-09 no longer does.
    unit: date
    source: CUSF 14.2.5
    values: {2024-01-01: 2022-11-18}
  mes_aniversario:
    description: Twelfths of the next age that count in the anniversary month.
    unit: integer
    source: CUSF 5.8.5
    reading: La interpolación mensual cuenta 1 en el mes de aniversario y llega a 12.
    maximum: 1
    values: {2024-01-01: 1}
  corte_adicionales:
    description: Old-scheme additional benefits prospected before this day keep the technical rate.
    unit: date
    source: CUSF 5.8.12
    values: {2024-01-01: 1999-08-01}
  tasa_adicionales:
    description: The rate of those prospected on or after it.
    unit: rate
    source: CUSF 5.8.12
    values: {2024-01-01: 0.01}
  base_liberacion:
    description: 'Whose released contingency goes to the fund: basic benefits, or all.'
    unit: choice
    source: CUSF 5.10.7
    reading: Al fondo especial va la contingencia liberada de los beneficios básicos.
    options: [basicos, todos]
    values: {2024-01-01: basicos}
  instituto_disposicion:
    description: The institute whose contingency disposicion_contingencia draws on.
    unit: choice
    source: CUSF 5.10
    options: [IMSS, ISSSTE]
    values: {2024-01-01: IMSS}
  calendario_fondo:
    description: Whether the fund falls due after business days, or after the calendar days of dias_pago_fondo.
    unit: choice
    source: CUSF 20.2.4
    reading: Son inhábiles los sábados, los domingos, los días de descanso obligatorio del artículo 74 de la LFT y los que la
      entrega indique en dias_inhabiles.
    options: [habiles, naturales]
    before: naturales
    values: {2024-01-01: habiles}
  dias_habiles_fondo:
    description: Business days after a month-end by which its contribution to the fondo especial is due.
    unit: integer
    source: CUSF 20.2.4
    minimum: 1
    maximum: 250
    values: {2024-01-01: 15}
  dias_habiles_fondo_diciembre:
    description: The same for December.
    unit: integer
    source: CUSF 20.2.4
    minimum: 1
    maximum: 250
    values: {2024-01-01: 20}
  aportacion_rfi_exceso:
    description: The part of the excess income that goes to rfi.
    unit: fraction
    source: CUSF 5.11.2 a 5.11.5
    values: {2024-01-01: 0.25}
  exceso_rfi:
    description: Whether the excess income is taken month by month, or summed over the year.
    unit: choice
    source: CUSF 5.11.2 a 5.11.5
    reading: El rendimiento excedente se toma mes por mes.
    options: [mensual, acumulado]
    values: {2024-01-01: mensual}
  tope_rfi:
    description: The cap of rfi, as a part of the last published rc_spt + rc_spd + rc_a.
    unit: fraction
    source: CUSF 5.11.6
    reading: El tope de la rfi es el 50% de rc_spt + rc_spd + rc_a del último cierre publicado.
    values: {2024-01-01: 0.5}
  cargo_reservas:
    description: Capital on old-scheme rmp and rrc.
    unit: fraction
    source: CUSF 6.5.3 a 6.5.5
    values: {2024-01-01: 0.04}
  exceso_capital:
    description: Whether the new scheme's excess on base_capital is floored at 0 in total, or policy by policy.
    unit: choice
    source: CUSF 6.5.3 a 6.5.5
    reading: El exceso de la reserva con base de capital sobre la constituida se toma en total.
    options: [total, por_poliza]
    values: {2024-01-01: total}
  dias_largo_plazo:
    description: The maturity, in days, from which a holding counts only if it is indexed.
    unit: integer
    source: CUSF 6.5.10 a 6.5.14
    values: {2024-01-01: 365}
  proyeccion_activos:
    description: Whether holdings pay their flows into a pool that pays the claims, or compound until they mature.
    unit: choice
    source: CUSF 6.5.10 a 6.5.14
    reading: Los cupones y el principal pasan a un fondo líquido que paga los siniestros; si no alcanza, se usa el activo
      virtual y luego se venden los bonos en proporción.
    options: [flujos, acumulada]
    before: acumulada
    values: {2024-01-01: flujos}
  cobertura_reservas:
    description: Whether the cover of the reserves, its limits and its liquidity are worked out.
    unit: choice
    source: CUSF 8.17
    options: [calculada, omitida]
    before: omitida
    values: {2024-01-01: calculada}
  limite_banco_o_estatal:
    description: The most of base_inversion that one bank or state entity may cover.
    unit: fraction
    source: CUSF 8.17
    values: {2024-01-01: 0.15}
  limite_emisor:
    description: The most that any other issuer may cover.
    unit: fraction
    source: CUSF 8.17
    values: {2024-01-01: 0.05}
  limite_sector:
    description: The most that one sector may cover.
    unit: fraction
    source: CUSF 8.17
    values: {2024-01-01: 0.25}
  limite_grupo:
    description: The most that one business group may cover.
    unit: fraction
    source: CUSF 8.17
    values: {2024-01-01: 0.1}
  limite_vinculado:
    description: The most that parties linked to the insurer may cover, together.
    unit: fraction
    source: CUSF 8.17
    values: {2024-01-01: 0.05}
  limite_extranjero:
    description: The most that holdings traded abroad may cover, together.
    unit: fraction
    source: CUSF 8.17
    values: {2024-01-01: 0.2}
  exceso_limites:
    description: Whether what exceeds a limit still counts toward the cover.
    unit: choice
    source: CUSF 8.17
    reading: Lo que excede un límite no cuenta para la cobertura.
    options: [no_computa, computa]
    values: {2024-01-01: no_computa}
  dias_corto_plazo:
    description: The longest maturity, in days, of a short-term holding.
    unit: integer
    source: CUSF 8.17
    values: {2024-01-01: 365}
  liquidez_rme:
    description: Which outgo, as a share of rmp + rrc, gives the share of rme that must be short-term.
    unit: choice
    source: CUSF 8.17
    reading: La parte de la rme a corto plazo es la que los pagos esperados y las devoluciones de un año son de rmp + rrc.
    options: [pagos_y_devoluciones, pagos]
    values: {2024-01-01: pagos_y_devoluciones}
  liquidez_rfi:
    description: The part of rfi that must be short-term.
    unit: fraction
    source: CUSF 8.17
    values: {2024-01-01: 0.05}
  liquidez_contingencia:
    description: The part of contingencia that must be short-term.
    unit: fraction
    source: CUSF 8.17
    values: {2024-01-01: 0.02}
  horizonte:
    description: Years over which the descalce is summed. CNSF publishes it.
    unit: integer
    source: CUSF 6.5.6 a 6.5.9
    minimum: 1
    maximum: 150
  tasa_descalce:
    description: The rate that carries and discounts the descalce. CNSF publishes it.
    unit: rate
    source: CUSF 6.5.6 a 6.5.9
    reading: rc_spd suma cada año el descalce que excede al del año anterior acumulado a la tasa de descalce, descontado a esa
      tasa.
  tasa_activo_virtual:
    description: The yield of the virtual asset that tops up the opening assets. CNSF publishes it.
    unit: rate
    source: CUSF 6.5.10 a 6.5.14
  tasa_liquida:
    description: The yield of the coupons and principal received. CNSF publishes it.
    unit: rate
    source: CUSF 6.5.10 a 6.5.14
  rc_a:
    description: The 99.5% one-year value at risk of the assets, from CNSF's model.
    unit: pesos
    source: CUSF 6.5.22
  rc_oc:
    description: The requirement for other counterparty risks, from CNSF's system. If absent it is 0, with a warning.
    unit: pesos
    source: CUSF 6.2.1
    optional: true
  rc_op:
    description: The requirement for operational risk, from CNSF's system. If absent it is 0, with a warning.
    unit: pesos
    source: CUSF 6.2.1
    optional: true
  deduccion_reservas:
    description: The part of rfi and contingencia that is taken off the requirement.
    unit: fraction
    source: CUSF 6.5.2
    reading: El RCS de pensiones es la suma de los tres requerimientos menos la rfi y la contingencia, y no baja de cero.
    values: {2024-01-01: 1}
