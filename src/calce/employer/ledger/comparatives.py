"""Last year's statements in a first close, from the figures that the feed gives."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from calce.core.arrays import total
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.core.names import did_you_mean
from calce.employer.ledger import statements
from calce.employer.ledger.plan_close import Accounts
from calce.employer.ledger.plan_period import PlanPeriod
from calce.employer.ledger.statements import STATEMENTS, Row

# A statement is given when one of these is. Each comes after those whose totals it uses.
_GIVEN_BY = {
    "situacion": (),
    "costo": ("costo_laboral",),
    "perdidas": ("perdida_demografica", "perdida_financiera", "perdida_experiencia", "perdida_activos"),
    "obligacion": ("obp_inicial",),
    "activos": ("activos_inicial",),
    "pasivo_neto": ("pasivo_neto_inicial",),
    "ori": ("ori_inicial",),
}
# Last year closed on this year's opening balances.
_OPENS_AS = {
    "obp": "obp_inicial",
    "activos": "activos_inicial",
    "pasivo_neto": "pasivo_neto_inicial",
    "ori_acumulado": "ori_inicial",
    "efecto_techo": "efecto_techo_inicial",
    **{f"{kind}_por_reconocer": f"{kind}_inicial" for kind in ("transicion", "servicios_anteriores", "perdidas")},
}


def last_year(case: PlanPeriod, accounts: Accounts) -> list[Row]:
    """The statements that `comparativos` makes up. A line that it leaves out is 0, and each must add up."""
    stated = case.terms.comparativos
    if not stated:
        return []
    if case.prior is not None or case.terms.saldos_iniciales is None:
        raise case.refusal("comparativos", Message("patron.comparativos_sin_saldos"))
    tables = {name: STATEMENTS[name] for name in _GIVEN_BY if case.norma in STATEMENTS[name].only}
    allowed = sorted({concept for each in tables.values() for concept in each.concepts} - statements.OPTIONAL)
    for concept in stated.keys() - allowed:
        place = f"planes.{case.plan}.comparativos.{concept}"
        cause = Message("patron.comparativo_desconocido")
        raise refusal(cause, file="cierre.yaml", column=place, cure=did_you_mean(concept, allowed))
    closing = {concept: accounts.figures[opening].value for concept, opening in _OPENS_AS.items()}
    for concept in closing.keys() & stated.keys():
        if abs(stated[concept] - closing[concept]) > 1:
            cause = Message("patron.comparativo_distinto", dado=stated[concept], inicial=closing[concept])
            raise case.refusal(f"comparativos.{concept}", cause)
    values = dict.fromkeys(allowed, 0.0) | _implied(stated) | stated | closing
    found: list[Row] = []
    for name, table in tables.items():
        unfunded = name == "activos" and "obp_inicial" in stated and not closing["activos"]
        if _GIVEN_BY[name] and not stated.keys() & _GIVEN_BY[name] and not unfunded:
            continue
        *lines, last = statements.lines(name, table, values, case.norma)
        added = total([line.valor for line in lines])
        if table.total not in stated | closing:
            values[table.total] = added
        # A printed report rounds each line to the peso.
        elif abs(added - last.valor) > len(lines) / 2:
            cause = Message("patron.comparativo_no_suma", cuadro=name, suma=added, total=last.valor)
            raise case.refusal("comparativos", cause)
        found += [*lines, replace(last, valor=values[table.total])]
    return found


def _implied(stated: Mapping[str, float]) -> dict[str, float]:
    return {
        "interes_obligacion": stated.get("costo_financiero", 0.0),
        "costo_financiero": stated.get("interes_obligacion", 0.0),
        "pagos": stated.get("pagos_fondo", 0.0) + stated.get("pagos_empresa", 0.0),
    }


def summed(plans: Sequence[Sequence[Row]]) -> Iterator[Row]:
    """The company's lines, for each statement that every plan has."""
    by_line = [{(row.cuadro, row.concepto): row for row in rows} for rows in plans]
    for key, row in by_line[0].items():
        if all(key in each for each in by_line):
            yield replace(row, valor=total([each[key].valor for each in by_line]))
