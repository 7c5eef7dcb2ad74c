# The plans, rates and scenarios of company XYZ, from Escalante Chong (UNAM thesis, 2003).
# The people and the balances are synthetic, so the totals are not the thesis's.
tipo: patron
entidad: Compañía XYZ
periodo: 2003
sintetico: true
norma: boletin_d3
controles: {bloquean: todos}

hipotesis:                        # decrementos.csv has mortality in service, disability, turnover and retirement
  tasas: reales
  tasa_descuento: 5%
  incremento_salarial: 2%
  incremento_salario_minimo: 0%
  mortalidad_pensionados: ga51
  proporcion_despido: 20%         # synthetic
  momento_salidas: inicio

parametros:
  ley73_alta_antes_de: 2004-01-01 # the thesis gives everyone the pension of Ley 73

planes:
  pensiones:
    plan: plan_actual.yaml
    saldos_iniciales:
      obp: 40000000
      activos: 30000000
      transicion: {saldo: 4000000, anios: 12}
    ejercicio: {costo_laboral: 5000000}

reemplazo:
  edad: 65
  bandas: [5, 10, 15, 25, 40]     # in minimum wages

conversion:
  plan: pensiones
  propuesto: plan_propuesto.yaml
  medida: total                   # or proyectado, or edad
  objetivos:
    por_edad: {0: 80%, 40: 100%}
  perfil: {edad_ingreso: 30, salario_mensual: 24880}      # 19 minimum wages
  escenarios:
    asignacion:
      descripcion: La cuenta abre con la obligación por beneficios proyectados.
      servicio_pasado: saldo_inicial
    recreacion:
      descripcion: La cuenta abre como si el plan nuevo hubiera existido desde el ingreso.
      servicio_pasado: recrear
    combinacion:
      descripcion: Como la asignación, y quien tiene 40 años o más recibe el mejor de los dos planes.
      servicio_pasado: saldo_inicial
      garantia: {edad: 40}
