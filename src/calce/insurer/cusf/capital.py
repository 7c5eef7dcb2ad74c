"""The RCS (6.2.1), and its pension part: technical risk, mismatch, and CNSF's figure for the assets (6.5)."""

import numpy as np

from calce.core.arrays import total
from calce.core.mapper import Mapper
from calce.core.trace import Figure, computed, given, greater, pesos
from calce.insurer.closing.ledger import Figures, dated
from calce.insurer.closing.quarter import Quarter
from calce.insurer.cusf.capital_basis import on_capital_basis
from calce.insurer.valuation.policy_reserves import Valuation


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
    new, source = valuation.book.policies.new_scheme, "CUSF 6.5.3 a 6.5.5"
    rmp, rrc = valuation.on_capital or on_capital_basis(quarter, valuation, mapper)
    on_capital, booked = (rmp + rrc)[new], (valuation.rmp + valuation.rrc)[new]
    required = given("reservas_base_capital", total(on_capital), "rmp + rrc del nuevo esquema, con base_capital")
    held = given("reservas_esquema_nuevo", total(booked), "rmp + rrc de las pólizas del nuevo esquema")
    if quarter.settings["exceso_capital"] == "total":
        return pesos("exceso_base_capital", greater(0, required - held), source)
    method = "suma por póliza de max(0, reserva con base_capital - reserva constituida)"
    return computed("exceso_base_capital", total(np.maximum(0, on_capital - booked)), method, [required, held], source)
