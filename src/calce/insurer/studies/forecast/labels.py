"""Spanish labels of the figures that a forecast publishes beside those of its rule set."""

INCOME = {
    "prima_riesgo": "Prima de riesgo",
    "prima_adicional": "Prima de beneficios adicionales",
    "recargo": "Recargo para la reserva de contingencia",
    "producto_inversiones": "Producto de las inversiones",
    "resultado_inversiones": "Revaluación y venta de inversiones",
    "producto_capital": "Producto de los activos libres",
}
OUTGO = {
    "pagos": "Pensiones",
    "pagos_adicional": "Beneficios adicionales",
    "incremento_reservas": "Incremento de las reservas",
    "fondo_especial": "Aportación al fondo especial",
    "gastos": "Gastos",
}
RESULT = {
    "resultado_antes_impuestos": "Resultado antes de impuestos",
    "impuestos": "Impuestos",
    "resultado_neto": "Resultado neto",
    "dividendos": "Dividendos",
    "aportaciones": "Aportaciones de capital",
}
BALANCE = {
    "inversiones": "Inversiones afectas",
    "activos_libres": "Activos libres",
    "reservas_tecnicas": "Reservas técnicas",
    "otros_pasivos": "Otros pasivos y capital no computable",
}
MEMORANDA = {
    "rendimiento_minimo_rmp": "Rendimiento mínimo acreditable de la reserva matemática",
    "rme_liberada": "Reserva matemática especial liberada",
    "cambio_de_bases": "Aumento de las reservas por cambio de bases",
    "compra_neta": "Compra neta de inversiones",
    "perdidas_fiscales": "Pérdidas por amortizar",
}
OWN = {**INCOME, **OUTGO, **RESULT, **BALANCE, **MEMORANDA}
# What is not projected, and what it keeps its proportion to.
PROPORTIONAL = {
    "ropc": ("Reserva para obligaciones pendientes de cumplir", "Pensiones del año siguiente"),
    "devoluciones_anuales": ("Devoluciones de doce meses, solo para la liquidez", "Pensiones del año siguiente"),
    "mensualidad": ("Pagos del último mes, solo para la liquidez", "Pensiones del año siguiente"),
    "rc_a": ("Requerimiento por cambios en el valor de los activos", "Inversiones afectas"),
    "rc_oc": ("Requerimiento por otros riesgos de contraparte", "Inversiones afectas"),
    "rc_op": ("Requerimiento por riesgo operativo", "Reservas matemática y de riesgos en curso"),
    "faltante_extranjera": ("Faltante en moneda extranjera", "Inversiones afectas"),
}
