"""The regime of 2009: reserves, fondo especial, DAC and capital mínimo de garantía."""

from calce.insurer.closing import labels
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.cmg_2009 import capital, dac, fund, reserves

_RFI = {
    "rfi_basica": "Reserva para fluctuación de inversiones básica",
    "rfi_basica_adicionales": "Reserva para fluctuación básica de beneficios adicionales",
    "rfi_adicional": "Reserva para fluctuación de inversiones adicional",
}

RULE_SET = RuleSet(
    name="cmg_2009",
    notice="Cifras bajo el régimen de 2009, ya sustituido. No son un reporte regulatorio.",
    results={
        **labels.RESERVES,
        **_RFI,
        **labels.TOTALS,
        "apoyo_maximo_tecnico": "Apoyo máximo del fondo por desviación técnica",
        "apoyo_maximo_financiero": "Apoyo máximo del fondo por rendimientos",
        "dac_exacto": "DAC, método exacto",
        "dac_transitorio": "DAC, método transitorio",
        "dac_maximo_acumulado": "DAC con el máximo acumulado del descalce",
        "dac": "Requerimiento por descalce (DAC)",
        "reserva_tras_horizonte": "Reserva que queda tras el último ponderador",
        "faltante_total": "Faltante de cobertura total",
        "faltante_indizado": "Faltante de cobertura indizada",
        "faltante_liquidez": "Faltante de liquidez",
        "r2": "Requerimiento de los seguros de pensiones (R2)",
        "r11": "Requerimiento por inversiones (R11)",
        "rbs": "Requerimiento bruto de solvencia",
        "deducciones": "Deducciones",
        "cmg": "Capital mínimo de garantía",
        **labels.MARGIN,
    },
    ledger={
        **labels.RESERVES,
        **_RFI,
        **labels.TOTALS,
        "rmp_sobrevivencia": "Parte de sobrevivencia de la reserva matemática",
        "contingencia_basicos": "Contingencia de beneficios básicos",
        "contingencia_adicionales": "Contingencia de beneficios adicionales",
        "liberacion": "Contingencia liberada",
        "reposicion_contingencia": "Reposición de la contingencia dispuesta",
        "sem": "Siniestralidad esperada máxima del mes",
        "siniestralidad_esperada": "Siniestralidad esperada acumulada",
        "siniestralidad_real": "Siniestralidad real acumulada",
        "sfea": "Siniestralidad favorable excedente acumulada",
        "rme_liberada": "Reserva matemática especial liberada",
        "aportacion_rfi": "Aportación mensual a la fluctuación básica",
        "excedente_rfi": "Excedente de la fluctuación básica",
        "aportacion_rfi_adicionales": "Aportación mensual, beneficios adicionales",
        "excedente_rfi_adicionales": "Excedente liberado, beneficios adicionales",
        "rendimiento_acumulado": "Rendimiento acumulado",
        "rendimiento_minimo_acumulado": "Rendimiento mínimo acreditable acumulado",
        "rfi_adicional_sin_tope": "Fluctuación adicional antes de su tope",
    },
    carried=reserves.CARRIED,
    requirement="cmg",
    descalce="dac",
    charges={"requerimiento_reservas": "Riesgo de las reservas", "dac": "Descalce", "r11": "Inversiones"},
    terms=lambda quarter, _day, _mapper: quarter.book,
    reserves=reserves.reserves,
    fund=fund.fund,
    assets=dac.assets,
    mismatch=dac.mismatch,
    capital=capital.capital,
)
