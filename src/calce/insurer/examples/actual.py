"""A synthetic insurer of 2026 under cusf: both schemes and institutes, pensions as paid, and UDIBONOS.

Its ledger pays what its census says, and its portfolio and own funds are sized from a valuation of that census.
"""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from calce.core.arrays import Flags, Floats, rounded, total
from calce.core.periods import Period, month_end
from calce.insurer.examples import udibonos
from calce.insurer.examples.book import SyntheticBook, synthetic_book
from calce.insurer.examples.feeds import earlier_months, pending, write_feed
from calce.insurer.feed.biometric_bases import bases_from, biometric_rows
from calce.insurer.feed.settings import BasisFiles
from calce.insurer.valuation.assumptions import BUILT_IN, Assumptions
from calce.insurer.valuation.book import INSTITUTES, Branch, Role, month_number
from calce.insurer.valuation.pension import monthly_pension
from calce.insurer.valuation.policy_reserves import Valuation, value_book
from calce.rules.parameters import Settings, resolve
from calce.rules.tables import published_rates
from calce.rules.udi import published_udi

_YEAR = _SEED = 2026
# The published UDI does not reach the end of the fourth.
_QUARTERS = tuple(Period(_YEAR, quarter) for quarter in (1, 2, 3))
_PRICED = _QUARTERS[0].opening
_NEW_SCHEME = pd.Timestamp(2010, 1, 1)
_RESERVE, _CAPITAL, _FASTER = "reserva_sustituta", "capital_sustituta", "tablas/mejora_inventada.csv"
_BASES = {
    _RESERVE: {"no_invalidos": "emssa09", "invalidos": "emssi97", "mejora": "mejora09"},
    _CAPITAL: {"no_invalidos": "emssa09", "invalidos": "emssi97", "mejora": _FASTER, "anio_base": 2009},
}
_FURTHER_IMPROVEMENT = 0.002
_PARAMETERS = {"horizonte": 50, "tasa_descalce": 0.035, "tasa_activo_virtual": 0.03, "tasa_liquida": 0.02}
# Parts of the reserves.
_CHARGES = {"rc_a": 0.025, "rc_oc": 0.0004, "rc_op": 0.0025}
_BALANCES = {"rme": 0.002, "rfi": 0.004, "requerimiento_anterior": 0.038}
_OWN_FUNDS, _INVESTED, _RETAINED_A_QUARTER = 0.035, 1.07, 0.0015
_NOTICE = "# Synthetic data. salvedades says what is made up, and what stands in for a table or a parameter.\n"
_CAVEATS = (
    "Las pólizas, las personas, los movimientos, los fondos propios, las tenencias y sus precios son inventados. "
    "Son reales la UDI y las series, los vencimientos y los cupones de los UDIBONOS.",
    f"La base {_RESERVE} no es la oficial. Usa la EMSSA-09 con su mejora, también en lugar de la EMSSA-15, y la "
    "EMSSI-97 en lugar de las tablas de inválidos e incapacitados del nuevo esquema. No supone deserción escolar.",
    f"La base {_CAPITAL} no es la oficial. Usa las tablas de {_RESERVE} con una mejora inventada, algo más rápida.",
    "El horizonte y las tasas del descalce son inventados: la CNSF publica los verdaderos. También lo son los "
    "requerimientos por valor de los activos, por contraparte y por riesgo operativo, que da su sistema.",
)


def write(folder: Path, size: int = 6_000) -> list[Path]:
    book, end = _census(size), _QUARTERS[-1].end
    settings = resolve("cusf", end, _PARAMETERS | dict.fromkeys(_CHARGES, 0))
    bases = biometric_rows({_RESERVE: BasisFiles.model_validate(_BASES[_RESERVE])}, lambda *_: pd.DataFrame(), settings)
    assumptions = Assumptions.of(settings, bases_from(bases))
    opening, *valuations = _valuations(book, assumptions, settings)
    for index, period in enumerate(_QUARTERS):
        months, known = valuations[3 * index : 3 * index + 3], book.known_at(period.end)
        flows = [_policy_flows(book, assumptions, month) for month in months]
        ledger = [*(earlier_months(period) if index == 0 else []), *map(_movement, months, flows)]
        tables = {
            "polizas": _as_paid(book, monthly_pension(months[-1].book, assumptions, period.end)).loc[
                known.policies.index
            ],
            "integrantes": known.members,
            "beneficios_adicionales": known.benefits,
            "inversiones": udibonos.holdings(period.end, _INVESTED * _reserves(months[-1])),
            "movimientos": pd.DataFrame(ledger).fillna(0),
            "movimientos_poliza": pd.concat(flows).query("prima_riesgo > 0 or pagos > 0"),
            "pagos_pendientes": pending(known, period),
        }
        write_feed(folder / str(period), _settings(period, _reserves(opening), _reserves(months[-1])), tables)
        _write_improvement(folder / str(period) / _FASTER)
    return [folder / str(period) for period in _QUARTERS]


def _census(size: int) -> SyntheticBook:
    """The shared census, in the pesos in which it is paid, and sorted into schemes and institutes."""
    book = synthetic_book(size, _YEAR, _SEED, selling_days=(_QUARTERS[-1].end - _PRICED).days)
    policies, members, benefits, udi = book.policies, book.members, book.benefits, published_udi()
    rng, new = np.random.default_rng([_SEED, 1]), policies["fecha_emision"] >= _NEW_SCHEME
    raised = udi.on(_PRICED) / pd.Series(udi.at(policies["fecha_emision"].to_numpy().astype("datetime64[D]")))
    basic, minimum = policies["cuantia_basica"] * raised, (policies["pmg"] * raised).round()

    # ISSSTE's pension for invalidity or risk ends at 65 or at death, and no such end falls in this year.
    ending = members["fecha_baja"].notna() | (members["fecha_nacimiento"].dt.year <= _YEAR - 65)
    ends = policies["poliza"].isin(members["poliza"][ending & (members["parentesco"] == "titular")])
    issste = new & (rng.random(size) < 0.25) & ~(ends & (policies["seguro"] != "RCV"))
    policies = policies.assign(
        # Below these, a family's pension is the minimum whatever the cuantía, and so could not tell it.
        cuantia_basica=np.where(
            policies["seguro"] == "RT", 2.3 * minimum + basic / 4, np.maximum(basic, minimum)
        ).round(2),
        pmg=minimum,
        fecha_cuantia=pd.Timestamp(_PRICED),
        tasa_tecnica=np.where(new, rng.choice([0.028, 0.031, 0.033, 0.035], size), 0.035),
        factor_incremento=policies["factor_incremento"].where(~issste, 1.0),
        esquema=np.where(new, "nuevo", "anterior"),
        instituto=np.where(issste, "ISSSTE", "IMSS"),
        base_biometrica=np.where(new, _RESERVE, BUILT_IN),
        base_capital=pd.Series(_CAPITAL, policies.index).where(new),
    )
    assisted = ~members["poliza"].isin(policies["poliza"][issste])
    benefits = benefits[benefits["poliza"].isin(policies["poliza"][~new])]
    amounts = (benefits["monto"] * benefits["poliza"].map(raised.set_axis(policies["poliza"]))).round(2)
    return SyntheticBook(
        policies,
        members.assign(ayuda_asistencial=members["ayuda_asistencial"] * assisted),
        benefits.assign(monto=amounts.where(benefits["tipo"] != "incremento", benefits["monto"])),
    )


def _valuations(book: SyntheticBook, assumptions: Assumptions, settings: Settings) -> list[Valuation]:
    arrays, udi = book.arrays(assumptions, _QUARTERS[-1].end), published_udi()
    policies = arrays.policies
    late = ~policies.new_scheme & (policies.prospected >= np.datetime64(settings.day("corte_adicionales")))
    rates = np.where(late, settings.number("tasa_adicionales"), policies.rate)
    arrays = replace(arrays, policies=replace(policies, additional_rate=rates))
    days = [_PRICED, *(day for period in _QUARTERS for day in period.month_ends)]
    return [value_book(arrays, assumptions, day, udi.on(day)) for day in days]


def _reserves(valuation: Valuation) -> float:
    return total(valuation.rmp + valuation.rrc)


def _as_paid(book: SyntheticBook, pensions: Floats) -> pd.DataFrame:
    """A policy gives its pension, or its cuantía once nobody is paid."""
    return book.policies.assign(
        cuantia_basica=book.policies["cuantia_basica"].where(pensions == 0),
        fecha_cuantia="vigente",
        pension_mensual=np.where(pensions > 0, rounded(pensions), np.nan),
    )


def _policy_flows(book: SyntheticBook, assumptions: Assumptions, valuation: Valuation) -> pd.DataFrame:
    """A month is paid in advance. January comes before the yearly raise, and no aguinaldo falls in these quarters."""
    day, arrays, udi, before = valuation.day, valuation.book, published_udi(), month_end(valuation.day, -1)
    policies = arrays.policies
    saving = (policies.institute == INSTITUTES.index("ISSSTE")) & (policies.branch != Branch.RCV)
    saved = assumptions.scales[1].aportacion_retiro * (saving & _has_titular(valuation, before))
    unraised = udi.on(month_end(_PRICED, -12)) / udi.on(_PRICED) if day.month == 1 else 1
    columns = {
        "prima_riesgo": valuation.rmp * (policies.issue_month == month_number(day)),
        "pagos": rounded(monthly_pension(arrays, assumptions, before) * (1 + saved) * unraised),
    }
    return book.policies[["poliza"]].assign(mes=f"{day:%Y-%m}", **columns)


def _has_titular(valuation: Valuation, day: date) -> Flags:
    members = valuation.book.members
    return valuation.book.has_any(members.in_force(day) & (members.role == Role.titular))


def _movement(valuation: Valuation, flows: pd.DataFrame) -> dict[str, object]:
    day, udi, before = valuation.day, published_udi(), month_end(valuation.day, -1)
    premiums, payments = flows["prima_riesgo"].to_numpy(), flows["pagos"].to_numpy()
    growth = udi.on(day) / udi.on(before) * (1 + udibonos.REAL_YIELD) ** (1 / 12) - 1
    amounts = {
        "prima_riesgo": premiums,
        "prima_riesgo_muerte": valuation.survivors[premiums > 0],
        "pagos": payments,
        "pagos_muerte": payments[~_has_titular(valuation, before)],
        **dict.fromkeys(("aguinaldos", "pagos_vencidos", "devoluciones", "devolucion_contingencia"), 0.0),
        "rendimiento": 1.03 * _reserves(valuation) * growth,
        "pagos_adicional": valuation.run_off.additional_flow[0] / 12,
    }
    return {"mes": f"{day:%Y-%m}", **{name: round(float(np.sum(amount)), 2) for name, amount in amounts.items()}}


def _settings(period: Period, opening: float, closing: float) -> str:
    assert period.quarter is not None
    balances = {name: round(share * opening) for name, share in _BALANCES.items()}
    settings = {
        "tipo": "aseguradora",
        "periodo": str(period),
        "sintetico": True,
        "entidad": "Pensiones Sintéticas de Hoy",
        "reglas": "cusf",
        "capital_garantia": round(opening * (_OWN_FUNDS + _RETAINED_A_QUARTER * period.quarter)),
        **({"saldos_iniciales": balances} if period == _QUARTERS[0] else {}),
        "controles": {"bloquean": "todos"},
        "salvedades": list(_CAVEATS),
        "parametros": _PARAMETERS | {name: round(share * closing) for name, share in _CHARGES.items()},
        "bases_biometricas": _BASES,
    }
    return _NOTICE + yaml.safe_dump(settings, allow_unicode=True, sort_keys=False, width=110)


def _write_improvement(path: Path) -> None:
    ages, men, women = published_rates("mejora09")
    table = pd.DataFrame({"edad": ages.astype(int), "tm_hombres": men, "tm_mujeres": women}).set_index("edad")
    path.parent.mkdir(exist_ok=True)
    (table + _FURTHER_IMPROVEMENT).round(6).to_csv(path, lineterminator="\n")
