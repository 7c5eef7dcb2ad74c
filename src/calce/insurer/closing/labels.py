"""Spanish labels of the figures that every rule set publishes."""

RESERVES = {
    "rmp": "Reserva matemática de pensiones",
    "rrc": "Reserva de riesgos en curso de beneficios adicionales",
    "contingencia": "Reserva de contingencia",
    "rme": "Reserva matemática especial",
    "ropc": "Reserva para obligaciones pendientes de cumplir",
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
