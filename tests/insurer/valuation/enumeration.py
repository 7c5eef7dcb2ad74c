"""The plain twin of the valuation kernel: every state of a family, one by one, with the law's figures written out."""

import csv
from datetime import date
from itertools import product
from math import prod

from calce.rules.edition import DATA

YEARS = 135


def by_law(p):
    return p.get("prestaciones", "ley") == "ley"


def is_issste(p):
    return p.get("instituto") == "ISSSTE"


def titular_amount(p, spouse, children, ascendants, assistance):
    base = max(p["cuantia_basica"], p["pmg"])
    if is_issste(p):
        pension = base * (12 * 1.113 + 40 / 30)
        return {"IV": pension, "RT": pension * p["porcentaje_incapacidad"], "RCV": 12 * base}[p["seguro"]]
    if p["seguro"] == "RT":
        months = 12 if by_law(p) and p["porcentaje_incapacidad"] <= 0.5 else 12.5
        return months * base * p["porcentaje_incapacidad"]
    if p["seguro"] == "RCV":
        return 13 * base
    if spouse or children:
        extra = 0.15 * bool(spouse) + 0.10 * children + assistance
    else:
        extra = {0: 0.15, 1: 0.20}.get(ascendants, 0.10 * ascendants + assistance)
    return 12 * max(p["cuantia_basica"] * (1 + extra), p["pmg"]) + base


def survivors_amount(p, spouse, children, ascendants):
    base, ayuda = max(p["cuantia_basica"], p["pmg"]), 0
    if is_issste(p):
        return base * (12 + 40 / 30) * bool(spouse or children or ascendants)
    if spouse and p["seguro"] == "RT":
        share = max(0.4, 0.9 * p["pmg"] / base) + 0.2 * children
    elif spouse and by_law(p):
        share = 0.9 + 0.2 * children
        ayuda = 12 * spouse["ayuda_asistencial"] * base * 0.9 / max(share, 1)
    elif spouse:
        share = 0.9 * (1 + spouse["ayuda_asistencial"]) + 0.2 * children
    elif children:
        share = children * (0.2 if p["orfandad_sencilla"] else 0.3)
    else:
        share = 0.2 * ascendants
    return (12.5 if p["seguro"] == "RT" else 13) * base * min(share, 1) + ayuda


def finiquito(p, spouse_alive):
    if is_issste(p):
        return 0
    double = by_law(p) and not spouse_alive and not p["orfandad_sencilla"]
    return 3 * (0.3 if double else 0.2) * max(p["cuantia_basica"], p["pmg"])


def state_amounts(p, entitled):
    """(titular's leg, survivors' leg) when exactly the members `entitled` have a right."""
    by_role = {
        role: [m for m in entitled if m["parentesco"] == role] for role in ("titular", "conyuge", "hijo", "ascendiente")
    }
    family = next(iter(by_role["conyuge"]), None), len(by_role["hijo"]), len(by_role["ascendiente"])
    if by_role["titular"]:
        return titular_amount(p, *family, by_role["titular"][0]["ayuda_asistencial"]), 0
    return 0, survivors_amount(p, *family)


def life(p, m, age, year, basis, dropout_rule):
    """By k: alive, has a right, and loses it alive. `basis` holds plain dicts of rates by age."""
    table = "invalidos" if m["invalido"] else "no_invalidos"
    if p["seguro"] == "RT" and m["parentesco"] == "titular" and "incapacitados" in basis:
        table = "incapacitados"
    q = basis[table][m["sexo"]]
    alive = [1.0]
    for k in range(YEARS + 1):
        x = age + k
        rate = q.get(x, 0.0) * (1 - basis["mejora"][m["sexo"]].get(x, 0.0)) ** (year + k - basis["anio_base"])
        alive.append(alive[-1] * (0 if x >= max(q) else 1 - rate))
    if m["parentesco"] != "hijo" or m["invalido"]:
        return alive, alive, [0.0] * len(alive)
    d, school = basis["desercion"], []
    for k in range(len(alive)):
        if age + k >= 25:
            school.append(0.0)
        elif dropout_rule == "por_edad":
            school.append(1 - d.get(age + k, 0.0))
        else:
            school.append(prod(1 - d.get(age + s, 0.0) for s in range(1, k + 1)))
    leaves = [0.0] + [alive[k] * max(0, school[k - 1] - school[k]) for k in range(1, len(alive))]
    return alive, [a * s for a, s in zip(alive, school, strict=True)], leaves


def basic_values(p, members, lives, a, b, only_with=None):
    """S_k of the two legs; with `only_with`, counting just the states in which that member has a right."""
    roles = [m["parentesco"] for m in members]
    expected, finiquitos = [[0.0, 0.0] for _ in range(YEARS + 1)], [0.0] * (YEARS + 1)
    for state in product((False, True), repeat=len(members)):
        if only_with is not None and not state[only_with]:
            continue
        entitled = [m for m, has in zip(members, state, strict=True) if has]
        amounts, left = state_amounts(p, entitled), {m["parentesco"] for m in entitled}
        orphans = [n for n, role in enumerate(roles) if role == "hijo" and not state[n] and "titular" not in left]
        for k in range(YEARS + 1):
            chances = [right[k] if has else 1 - right[k] for (_, right, _), has in zip(lives, state, strict=True)]
            chance = prod(chances)
            expected[k][0] += chance * amounts[0]
            expected[k][1] += chance * amounts[1]
            for n in orphans:
                if leaves := lives[n][2][k]:
                    finiquitos[k] += leaves * prod(chances[:n] + chances[n + 1 :]) * finiquito(p, "conyuge" in left)
    if is_issste(p) and p["seguro"] != "RCV" and "titular" in roles:
        age = members[roles.index("titular")]["edad"]
        expected = [[titular if age + k < 65 else 0.0, 0.0] for k, (titular, _) in enumerate(expected)]
    values = []
    for k in range(YEARS):
        legs = [a * expected[k][leg] + b * expected[k + 1][leg] for leg in (0, 1)]
        values.append((legs[0] * p["factor_incremento"], (legs[1] + finiquitos[k]) * p["factor_incremento"]))
    return values


def benefit_values(p, benefit, members, lives, a, b, v, term):
    """S_k of one additional benefit that lasts `term` whole years."""
    n = None
    if benefit["tipo"] != "incremento" or not benefit["heredable"]:
        n = next((n for n, m in enumerate(members) if m is p["members"][benefit["integrante"]]), None)
        if n is None:
            return [0.0] * YEARS
    if benefit["tipo"] == "incremento":
        values = [sum(legs) for legs in basic_values(p, members, lives, a, b, n)]
    elif benefit["tipo"] == "renta":
        values = [a * lives[n][1][k] + b * lives[n][1][k + 1] for k in range(YEARS)]
    else:
        values = [v * (lives[n][0][k] - lives[n][0][k + 1]) for k in range(YEARS)]
    values = [value if k < term else 0.0 for k, value in enumerate(values)]
    if benefit["tipo"] == "dotal":
        values[term] += lives[n][0][term]
    return [benefit["monto"] * value for value in values]


def value(p, day, indexation, basis, timing, dropout_rule, anniversary_month=0):
    """S_k as three lists: the titular's leg, the survivors' leg and the additional benefits."""
    issue, v = p["fecha_emision"], 1 / (1 + p["tasa_tecnica"])
    a, b = {
        "woolhouse": (13 / 24, 11 / 24 * v),
        "anual": (1, 0),
        "cierta": (sum(v ** (m / 12) for m in range(12)) / 12, 0),
    }[timing]
    r, months = divmod((day.year - issue.year) * 12 + day.month - issue.month, 12)
    members = [m for m in p["members"] if (m["fecha_alta"] or issue) <= day < (m["fecha_baja"] or date.max)]
    result = [[0.0] * YEARS for _ in range(3)]
    later = (months + anniversary_month) / 12
    for shift, weight in ((0, 1 - later), (1, later)):
        lives = []
        for m in members:
            born = m["fecha_nacimiento"]
            age = issue.year - born.year - ((issue.month, issue.day) < (born.month, born.day))
            if p.get("edad") == "cercana":
                age += (issue.month - born.month - (issue.day < born.day)) % 12 >= 6
            m["edad"] = max(0, age + r) + shift
            lives.append(life(p, m, m["edad"], issue.year + r + shift, basis, dropout_rule))
        for k, legs in enumerate(basic_values(p, members, lives, a, b)):
            result[0][k] += weight * indexation * legs[0]
            result[1][k] += weight * indexation * legs[1]
        for benefit in p["benefits"]:
            end = benefit["fecha_fin"]
            if end is None or end > day:
                term = YEARS if end is None else max(0, end.year - issue.year - r - shift)
                for k, amount in enumerate(benefit_values(p, benefit, members, lives, a, b, v, term)):
                    result[2][k] += weight * indexation * amount
    return result


def reserves(values, rate):
    """V_k, each as its own discounted sum."""
    return [sum(amount / (1 + rate) ** s for s, amount in enumerate(values[k:])) for k in range(len(values))]


def read(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def emssa97():
    columns = {"H": "qx_hombres", "M": "qx_mujeres"}
    tables = {
        kind: {
            sex: {int(row["edad"]): float(row[column]) for row in read(DATA / name)} for sex, column in columns.items()
        }
        for kind, name in (("no_invalidos", "emssa97.csv"), ("invalidos", "emssi97.csv"))
    }
    return tables | {"mejora": {"H": {}, "M": {}}, "desercion": {}, "anio_base": 0}


def read_policies(feed):
    """The basic benefits of a feed that is written as the 2008 case is."""

    def typed(name, text):
        if name.startswith("fecha"):
            return date.fromisoformat(text) if text else None
        if name in ("invalido", "orfandad_sencilla"):
            return text == "si"
        return text if name == "poliza" or not text[:1].isdigit() else float(text)

    policies, members = (
        [{name: typed(name, text) for name, text in row.items()} for row in read(feed / f"{table}.csv")]
        for table in ("polizas", "integrantes")
    )
    return [p | {"members": [m for m in members if m["poliza"] == p["poliza"]], "benefits": []} for p in policies]
