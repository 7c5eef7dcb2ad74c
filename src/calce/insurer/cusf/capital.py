"""The RCS (6.2.1), and its pension part: technical risk, mismatch, and CNSF's figure for the assets (6.5)."""

import numpy as np

from calce.core.arrays import rounded, total
from calce.core.mapper import Mapper
from calce.core.trace import Figure, computed, given, greater, lesser, named, pesos
from calce.insurer.closing.ledger import Figures, dated
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import Mismatch
from calce.insurer.holdings import mismatch as gaps
from calce.insurer.holdings.portfolio import Projection, project
from calce.insurer.valuation.policy_reserves import RunOff, Valuation, value_book

_ASSETS = "CUSF 6.5.10 a 6.5.14"


def assets(quarter: Quarter) -> Projection:
    """The holdings that count, before they are scaled to the liabilities."""
    holdings, settings = quarter.portfolio, quarter.settings
    liquid = np.full(len(holdings.amount), settings.number("tasa_liquida"))
    projection = project(holdings, int(settings.number("horizonte")), settings.number("tope_tasa_mercado"), liquid)
    counted = holdings.indexed | (holdings.days < settings.number("dias_largo_plazo"))
    return Projection(projection.name[counted], projection.value[counted])


def mismatch(quarter: Quarter, figures: Figures, run_off: RunOff, projection: Projection) -> Mismatch:
    settings, base = quarter.settings, figures["base_inversion"]
    i, contingency = settings.figure("tasa_tecnica"), settings.figure("contingencia_en_descalce")
    rate, virtual_rate = settings.figure("tasa_descalce"), settings.figure("tasa_activo_virtual")
    held = given("activo_inicial", projection.total[0], "suma de proyeccion_activo en k = 0")
    scale = named("escala_activo", lesser(1, base / held) if held.value else 1, _ASSETS)
    virtual = pesos("activo_virtual", greater(0, base - held), _ASSETS)
    k = np.arange(len(projection.total))
    matched = scale.value * projection.total + virtual.value * (1 + virtual_rate.value) ** k

    exact = gaps.exact_gap(matched, base.value, i.value, run_off, contingency.value)
    charge = gaps.carried_charge(exact, rate.value)
    inputs = [base, figures["rmp"], figures["rrc"], scale, virtual, virtual_rate, rate, i, contingency]
    inputs += [settings.figure("tasa_liquida"), settings.figure("horizonte")]
    method = "suma de valor_presente, en descalce"
    rc_spd = computed("rc_spd", float(rounded(charge.capital)), method, inputs, "CUSF 6.5.6 a 6.5.9")
    transitory = gaps.transitory_gap(matched, base.value, i.value)
    error = gaps.identity_error(exact, transitory, i.value, run_off, contingency.value)
    return Mismatch({"exacto": charge}, [virtual, rc_spd], error)


def capital(quarter: Quarter, figures: Figures, valuation: Valuation, mapper: Mapper) -> list[Figure]:
    settings, old = quarter.settings, ~valuation.book.policies.new_scheme
    charge, deductible = settings.figure("cargo_reservas"), settings.figure("deduccion_reservas")
    booked = valuation.rmp + valuation.rrc
    old_reserves = given(
        "reservas_esquema_anterior", total(booked[old]), "rmp + rrc de las pólizas del esquema anterior"
    )
    rc_spt = pesos("rc_spt", charge * old_reserves + _new_scheme_excess(quarter, valuation, mapper), charge.source)
    rc_a = settings.figure("rc_a")
    gross = pesos(dated("requerimiento", quarter.period.end), rc_spt + figures["rc_spd"] + rc_a, "CUSF 6.5.2")
    pensions = pesos(
        "rcs_pensiones", greater(0, gross - deductible * (figures["rfi"] + figures["contingencia"])), "CUSF 6.5.2"
    )
    rc_oc, rc_op = (
        settings.figure(name) if name in settings else given(name, 0, "sin dato en cierre.yaml")
        for name in ("rc_oc", "rc_op")
    )
    rcs = pesos("rcs", pensions + rc_oc + rc_op, "CUSF 6.2.1")
    own = given("capital_garantia", quarter.capital_garantia, "cierre.yaml")
    margin = pesos("margen_solvencia", own - rcs, "Fondos propios admisibles menos el RCS, CUSF 7.1")
    return [rc_spt, rc_a, gross, pensions, rc_oc, rc_op, rcs, own, margin]


def _new_scheme_excess(quarter: Quarter, valuation: Valuation, mapper: Mapper) -> Figure:
    book, day, source = valuation.book, valuation.day, "CUSF 6.5.3 a 6.5.5"
    policies, new = book.policies, book.policies.new_scheme
    basis = np.where(new, policies.capital_basis, policies.basis)
    stressed = value_book(
        book.with_terms(rate=policies.rate, basis=basis, additional_rate=policies.additional_rate),
        quarter.assumptions,
        day,
        quarter.udi.on(day),
        mapper,
        counted=book.members.in_force(day) & new[book.members.policy],
    )
    on_capital, booked = (stressed.rmp + stressed.rrc)[new], (valuation.rmp + valuation.rrc)[new]
    required = given("reservas_base_capital", total(on_capital), "rmp + rrc del nuevo esquema, con base_capital")
    held = given("reservas_esquema_nuevo", total(booked), "rmp + rrc de las pólizas del nuevo esquema")
    if quarter.settings["exceso_capital"] == "total":
        return pesos("exceso_base_capital", greater(0, required - held), source)
    method = "suma por póliza de max(0, reserva con base_capital - reserva constituida)"
    return computed("exceso_base_capital", total(np.maximum(0, on_capital - booked)), method, [required, held], source)
