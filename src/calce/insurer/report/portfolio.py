"""The part of an insurer's report on its holdings: cash in against cash out, durations and limits."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from calce.reports.formats import written
from calce.reports.model import Bars, Block, Cell, Column, Format, Lines, Sheet, Shown, Table, Text
from calce.reports.tables import published, records
from calce.store.home import Version

Rows = Sequence[Mapping[str, Any]]

_YEARS = "Años desde el cierre"
_LAST_YEARS = 5
# The last decades of a run-off hold next to nothing, and would flatten the chart.
_VISIBLE = 0.005
_LARGEST = 40
_SIDES = {"activo": "Inversiones", "pasivo": "Reservas matemática y de riesgos en curso"}
_LIMITS = {
    "banco_o_estatal": "Un banco o entidad estatal",
    "emisor": "Otro emisor",
    "sector": "Un sector",
    "grupo": "Un grupo empresarial",
    "vinculado": "Partes vinculadas",
    "extranjero": "Operado en el extranjero",
}
_STATES = {"excede": "Excede", "no_verificado": "No verificado", "cumple": "Cumple"}
_MEASURES = {"duracion": "Duración", "duracion_modificada": "Duración modificada", "convexidad": "Convexidad"}
_RATES = {"tasa": Format.RATE, "tasa_cotizada": Format.RATE, "porcentaje": Format.RATE}


def blocks(version: Version) -> list[Block]:
    """A version from before these tables existed shows what its own tables allow."""
    return [
        *_cash(records(version, "calce_flujos")),
        _sides(records(version, "duraciones")),
        _holdings(records(version, "valuacion_activo")),
        *_late_charge(version),
        _uncounted(version),
        *_limits(records(version, "limites"), version.results()["base_inversion"]),
    ]


def sheets(version: Version) -> list[Sheet]:
    titles = {
        "valuacion_activo": "Rendimiento por instrumento",
        "flujos_activo": "Flujos del activo",
        "calce_flujos": "Calce de flujos",
        "limites": "Límites, detalle",
    }
    return [published(version, table, title, _RATES) for table, title in titles.items()]


def _cash(years: Rows) -> Iterator[Block]:
    if not years:
        return
    floor = _VISIBLE * float(max(row["pasivos"] for row in years))
    last = max((row["k"] for row in years if max(row["activos"], row["pasivos"]) > floor), default=0)
    shown, labels = years[:last], list(range(1, last + 1))
    cash = {label: [float(row[name]) for row in shown] for name, label in (("activos", "Cobros"), ("pasivos", "Pagos"))}
    note = "Cupones y principal contra pagos esperados, en pesos constantes del cierre y sin descontar."
    yield Bars("Cobros contra pagos de cada año", labels, cash, _YEARS, note=note, wide=True)
    net = [float(sum(row["activos"] - row["pasivos"] for row in shown[:k])) for k in labels]
    note = "Sin intereses. Bajo el cero, los cobros no han alcanzado y habría que vender inversiones."
    yield Lines("Cobros menos pagos, acumulados", labels, {"Acumulado": net}, _YEARS, note=note, wide=True)


def _measured(*first: Column) -> list[Column]:
    return [*first, *(Column(label, Format.NUMBER) for label in _MEASURES.values())]


def _sides(sides: Rows) -> Table:
    return Table(
        "Duración y convexidad",
        _measured(Column("Concepto"), Column("Valor", Format.PESOS), Column("Tasa real", Format.RATE)),
        [(_SIDES[row["lado"]], row["valor"], row["tasa"], *(row[name] for name in _MEASURES)) for row in sides],
        note="Duración de Macaulay, en años. Cada instrumento va a su propia tasa, y los pagos a la que los iguala con "
        "las reservas.",
    )


def _holdings(holdings: Rows) -> Table:
    largest = sorted(holdings, key=lambda row: -row["monto"])[:_LARGEST]
    rates = Column("Tasa real", Format.RATE), Column("Tasa cotizada", Format.RATE)
    note = "La tasa real es efectiva anual. La cotizada va en la moneda del instrumento y sobre días/360."
    if len(holdings) > _LARGEST:
        note += f" Se muestran los {_LARGEST} mayores de {len(holdings):,}; el libro los tiene todos."
    return Table(
        "Instrumentos",
        _measured(
            Column("Instrumento"), Column("Monto", Format.PESOS), Column("Días por vencer", Format.INTEGER), *rates
        ),
        [
            tuple(row[name] for name in ("instrumento", "monto", "plazo_dias", "tasa", "tasa_cotizada", *_MEASURES))
            for row in sorted(largest, key=lambda row: row["plazo_dias"])
        ],
        note=note,
    )


def _late_charge(version: Version) -> Iterator[Block]:
    if not (charge := version.results().get("rc_spd")):
        return
    years = records(version, "descalce")
    late = [row for row in years if row["k"]][-_LAST_YEARS:]
    amount = min(charge, float(sum(row["valor_presente"] for row in late)))
    yield Text(
        f"Del requerimiento por descalce, ${written(amount)} ({written(amount / charge, Format.SHARE)}) surge en los "
        f"últimos años del horizonte, del {late[0]['k']} al {late[-1]['k']}. Esa parte es la que más depende de dónde "
        "termina el horizonte."
    )


def _uncounted(version: Version) -> Table:
    counted = set(version.arrow("proyeccion_activo")["instrumento"].unique().to_pylist())
    causes = {
        True: "No cuenta para el descalce: es de largo plazo y no está indizado",
        False: "No está afecto: no cuenta para el descalce ni para la cobertura",
    }
    rows: list[Sequence[Cell]] = [
        (row["instrumento"], row["monto"], causes[row["afecto"]])
        for row in records(version, "inversiones")
        if row["instrumento"] not in counted
    ]
    return Table(
        "Instrumentos que no cuentan", [Column("Instrumento"), Column("Monto", Format.PESOS), Column("Motivo")], rows
    )


def _limits(limits: Rows, base: float) -> Iterator[Block]:
    """Every limit that is broken or unchecked, and of each kind the fullest that holds."""
    rows: list[Sequence[Cell]] = []
    for kind, label in _LIMITS.items():
        own = sorted((row for row in limits if row["limite"] == kind), key=lambda row: -row["monto"])
        held = [row for row in own if row["estado"] == "cumple"]
        for row in [*(row for row in own if row["estado"] != "cumple"), *held[:1]]:
            state = _STATES[row["estado"]] + (f": falta {lacking}" if (lacking := row["columna_faltante"]) else "")
            # A holding at its cap, which is rounded to the centavo, is at the limit.
            share = row["porcentaje"] if row["monto"] == row["tope"] else float(row["monto"]) / base if base else None
            shares = Shown(share, Format.RATE, against=row["porcentaje"]), row["porcentaje"]
            rows.append((label, row["clave"], *shares, row["monto"], row["exceso"], state))
    figures = [Column(label, Format.RATE) for label in ("% de la base", "% permitido")]
    figures += [Column(label, Format.PESOS) for label in ("Monto", "Exceso")]
    yield Table(
        "Límites de inversión",
        [Column("Límite"), Column("Emisor, sector o grupo"), *figures, Column("Estado")],
        rows,
        note="El papel federal está exento. De los que cumplen se muestra el mayor de cada límite.",
    )
