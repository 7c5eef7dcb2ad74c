"""Today's rules, the Circular Única de Seguros y Fianzas: a check on CNSF's own system, not a filing."""

from calce.insurer.closing import labels
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.cusf import bridges, capital, capital_basis, cover, fund, mismatch, reserves, terms
from calce.insurer.valuation.book import INSTITUTES

_RFI = {"rfi": labels.FLUCTUATION["rfi"]}


def _by_institute(**labelled: str) -> dict[str, str]:
    return {
        name + suffix: f"{label}, {institute}"
        for name, label in labelled.items()
        for institute, suffix in zip(INSTITUTES, reserves.SUFFIXES, strict=True)
    }


_APART = _by_institute(
    contingencia="Reserva de contingencia",
    fondo_especial="Aportación al fondo especial",
    resultado_tecnico="Resultado técnico acumulado",
)

RULE_SET = RuleSet(
    name="cusf",
    notice="Estas cifras son una comprobación del sistema de la CNSF. No son un reporte regulatorio.",
    results={
        **labels.RESERVES,
        **_RFI,
        **labels.TOTALS,
        **_APART,
        "fondo_especial_anual": "Aportación al fondo especial acumulada del año",
        **_by_institute(fondo_especial_anual="Aportación acumulada del año"),
        "activo_virtual": "Activo virtual",
        "rc_spt": "Requerimiento por riesgo técnico de suscripción",
        "rc_spd": "Requerimiento por descalce",
        "rc_a": "Requerimiento por cambios en el valor de los activos",
        "rcs_pensiones": "Requerimiento de capital de solvencia de pensiones",
        "rc_oc": "Requerimiento por otros riesgos de contraparte",
        "rc_op": "Requerimiento por riesgo operativo",
        "rcs": "Requerimiento de capital de solvencia (RCS)",
        **labels.MARGIN,
        "capital_garantia": "Fondos propios admisibles",
        "exceso_sobre_limites": "Inversiones en exceso de sus límites",
        "faltante_cobertura": "Faltante de cobertura",
        "faltante_liquidez": "Faltante de liquidez",
    },
    ledger={
        **labels.RESERVES,
        **_RFI,
        **labels.TOTALS,
        **_by_institute(rmp="Reserva matemática", liberacion="Contingencia liberada"),
        **_APART,
        "rme_liberada": "Reserva matemática especial liberada",
        "rendimiento_minimo": "Rendimiento mínimo acreditable de las reservas",
        "aportacion_rfi": "Aportación a la reserva para fluctuación",
        "rendimiento_rfi": "Rendimiento de la reserva para fluctuación",
        "excedente_rfi": "Excedente liberado de la reserva para fluctuación",
    },
    carried=reserves.CARRIED,
    requirement="rcs",
    earlier_requirement="rcs_pensiones",
    descalce="rc_spd",
    charges={
        "rc_spt": "Riesgo técnico",
        "rc_spd": "Descalce",
        "rc_a": "Valor de los activos",
        "rc_oc": "Contraparte",
        "rc_op": "Riesgo operativo",
    },
    terms=terms.terms,
    reserves=reserves.reserves,
    fund=fund.fund,
    assets=mismatch.assets,
    mismatch=mismatch.mismatch,
    capital=capital.capital,
    cover=cover.cover,
    deducted=bridges.DEDUCTED,
    deductions=bridges.deductions,
    credits=bridges.credits,
    on_capital_basis=capital_basis.on_capital_basis,
)
