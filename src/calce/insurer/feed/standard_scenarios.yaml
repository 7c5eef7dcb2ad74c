# The set that `calce stress` runs when no shock is named.
# The sizes are illustrative. They are not CNSF's, and are calibrated to no probability.
ilustrativo: si
escenarios:
  longevidad: {mortalidad: -10%}
  sobremortalidad: {mortalidad: +10%}
  mejora: {mejora: +0.5%}
  baja_tasa_tecnica: {tasa_tecnica: -0.5%}
  alza_tasas: {tasa_mercado: +1%}
  baja_tasas: {tasa_mercado: -1%, tasa_reinversion: -1%}
  inflacion: {inflacion: +5%}
  degradacion: {degradacion: 1}
  combinado: {mortalidad: -10%, tasa_reinversion: -1%, degradacion: 1}
inverso: [mortalidad, tasa_tecnica]
