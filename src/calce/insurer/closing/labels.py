"""Spanish labels of the figures that the rule sets and the journal share."""

RESERVES = {
    "rmp": "Reserva matemática de pensiones",
    "rrc": "Reserva de riesgos en curso de beneficios adicionales",
    "contingencia": "Reserva de contingencia",
    "rme": "Reserva matemática especial",
    "ropc": "Reserva para obligaciones pendientes de cumplir",
}
FLUCTUATION = {
    "rfi": "Reserva para fluctuación de inversiones",
    "rfi_basica": "Reserva para fluctuación de inversiones básica",
    "rfi_basica_adicionales": "Reserva para fluctuación básica de beneficios adicionales",
    "rfi_adicional": "Reserva para fluctuación de inversiones adicional",
}
TOTALS = {
    "base_inversion": "Base de inversión",
    "fondo_especial": "Aportación al fondo especial",
    "contingencia_dispuesta": "Contingencia dispuesta por reponer",
    "resultado_tecnico": "Resultado técnico acumulado del año",
}
MARGIN = {
    "capital_garantia": "Capital de garantía",
    "margen_solvencia": "Margen de solvencia",
}
