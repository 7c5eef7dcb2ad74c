# A plan for `calce forecast`. Every figure is an illustration: none is CNSF's, or calibrated to a probability.
# Every key is optional. Amounts are pesos of the closing date, and rates are real and yearly.
# Any figure may be a list by year, such as [4%, 3.5%, 3%], whose last figure lasts.
ilustrativo: si                # remove it once the figures are your own
anios: 5                       # up to 30

ventas:
  prima: 400000000             # net premium a year; the 2% for contingency comes on top
  tasa_ofrecida: 3.2%
  # mezcla: prospectos         # a folder with polizas and integrantes; by default, the last twelve months' policies
reinversion:                   # net cash buys a federal indexed bond at par
  tasa: 4.2%
  plazo_anios: 25
  corto_plazo: 9%              # the share of the holdings that purchases keep at a year or less
gastos:
  reservas: 0.2%               # a year, of the reserves
  prima: 1%
rendimiento_capital: 2%        # on the assets that cover no reserve
impuestos: 30%
dividendos: 50%                # of the net result, while the requirement stays covered

# A scenario changes any key above, or takes any shock of a stress, from the year `desde` on.
# CUSF 7.2 asks for at least three adverse ones, and for CNSF's own, which you must add.
escenarios:
  longevidad:
    mortalidad: -15%           # fewer deaths; with `tambien_reservas: si`, the reserves' tables change too
  tasas_bajas:
    desde: 2
    reinversion: {tasa: 2%}
    reaccion:                  # what management would do; results come with it and without it
      desde: 3
      ventas: {prima: 0}
      dividendos: 0%
  mercado_y_gastos:
    tasa_mercado: +1%
    degradacion: 1
    gastos: {reservas: 0.4%}
