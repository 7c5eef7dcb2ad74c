"""The units that a file states for its figures: in a header, a row of units, a title or a note."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from calce.core.names import shown, words
from calce.data_contracts import Column

# A `factor`, such as "x 1000", multiplies an amount and divides a rate.
Kind = Literal["amount", "rate", "factor", "currency"]


@dataclass(frozen=True)
class Unit:
    """A figure stands for itself times 10 to the `exponent`. `text` is where the file says so."""

    kind: Kind
    exponent: int
    text: str = ""
    sure: bool = True


_THOUSAND = r"1[,. ]?000"
# The first that fits a stretch of text takes it.
_SPELLINGS = [
    (rf"(?<![a-z0-9]){pattern}(?![a-z0-9])" if whole else pattern, unit)
    for pattern, whole, unit in (
        (r"(?:udis?|unidades de inversion|usd|dolares|dlls?|dls|mdd|eur|euros|umas?|vsm)", True, Unit("currency", 0)),
        (r"(?:miles de millones|mil millones|mmdp)", True, Unit("amount", 9)),
        (r"(?:millon(?:es)?|millions?|mills?|mdp|md\$|mm ?\$|\$ ?mm|mm|mmxn)", True, Unit("amount", 6)),
        (r"(?:m ?\$|\$ ?m|cientos|billones)", True, Unit("amount", 3, sure=False)),
        (r"(?:por|x) ?(?:cada )?(?:cien mil|100[,. ]?000)", True, Unit("rate", -5)),
        (r"(?:por|x) ?(?:cada )?(?:diez mil|10[,. ]?000)", True, Unit("rate", -4)),
        (r"(?:puntos base|puntos basicos|pbs?|bps)", True, Unit("rate", -4)),
        (
            rf"(?:(?:tanto )?(?:por|al) (?:cada )?(?:mil|millar|{_THOUSAND})|per (?:mille|{_THOUSAND})|[0o]/[0o]{{2}})",
            True,
            Unit("rate", -3),
        ),
        (rf"‰|%[o0](?![a-z0-9])|(?<![0-9]){_THOUSAND} ?[*x·]? ?(?=q ?x)", False, Unit("rate", -3)),
        (rf"(?:(?<![a-z])x|[*×]) ?{_THOUSAND}(?![,. ]?[0-9])", False, Unit("factor", 3)),
        (r"(?:miles|mls|thousands?|k ?\$|\$ ?k|kmxn|(?<![0-9][,. ])'?000(?:'?s)?)", True, Unit("amount", 3)),
        (r"(?<=\()(?:mil|k)(?=\))|(?<=en )mil(?= pesos)", False, Unit("amount", 3)),
        (r"%", False, Unit("rate", -2)),
        (
            r"(?:(?:tanto )?por ?ciento|(?<=.)porcentajes?(?! de)|porcentual(?:es)?|percent|pct|x ?100)",
            True,
            Unit("rate", -2),
        ),
        (r"centavos", True, Unit("amount", -2)),
        (r"(?:tanto por uno|(?<=\()decimal(?:es)?(?=\)))", True, Unit("rate", 0)),
    )
]
_UNIT = re.compile("|".join(f"({pattern})" for pattern, _ in _SPELLINGS))
_PESOS = re.compile(r"\$|\b(?:pesos|mxn|mxp|m\.? ?n\b\.?|moneda nacional)")
_MONEY = r"pesos|mxn|mxp|\$|m\.n|moneda|udis?|dolares|usd"
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
# Words around a unit that add nothing to it.
_IDLE = {"en", "de", "in", "of", "cifras", "expresado", "expresados", "expresadas", "corrientes", "mexicanos"}
_TIME = {"dias", "semanas", "meses", "anos", "anios", "diario", "diarios", "mensual", "mensuales", "anual", "anuales"}
_FORMAT = re.compile(
    r"[dmay]+([/.-][dmay]+)+|[dmay]{6,8}|si?/no?|[hmf]/[hmf]|texto|fecha|numero|num\.?|entero|clave|catalogo|#|opcional"
)
_EXCEPTION = re.compile(r"\b(excepto|salvo|except)\b")


def _plain(text: str) -> str:
    bare = "".join(letter for letter in unicodedata.normalize("NFKD", text[:500]) if not unicodedata.combining(letter))
    return " ".join(bare.casefold().replace("_", " ").replace("’", "'").replace("[", "(").replace("]", ")").split())


def _found(plain: str) -> list[tuple[re.Match[str], Unit]]:
    return [(match, _SPELLINGS[(match.lastindex or 1) - 1][1]) for match in _UNIT.finditer(plain)]


def _rest(plain: str) -> list[str]:
    """The words that are no part of a unit."""
    return [word for word in words(_PESOS.sub(" ", _UNIT.sub(" ", plain))) if word not in _IDLE]


def _is_remark(plain: str) -> bool:
    return bool(
        _UNIT.search(plain) or _PESOS.search(plain) or (set(words(plain)) & _TIME and not set(_rest(plain)) - _TIME)
    )


@lru_cache(maxsize=4096)
def bare_names(header: str) -> tuple[str, ...]:
    """What a header names without its unit, if it has one: `Monto (miles de pesos)` and `monto_mdp` give `monto`."""
    plain = _plain(header)
    short = _BRACKET.sub(lambda found: " " if _is_remark(found[0]) else found[0], plain)
    if not _UNIT.search(plain) and not _PESOS.search(plain) and short == plain:
        return ()
    # The bracket of "Salario (miles, mensual)" holds part of the name.
    names = _rest(plain), _rest(short), [word for word in _rest(short) if word not in _TIME]
    return tuple(" ".join(name) for name in names)


def changes_scale(header: str) -> bool:
    return bool(_UNIT.search(_plain(header)))


def is_unit(cell: str) -> bool:
    """Whether a cell holds a unit or a format and nothing else, as in a row of units."""
    plain = _plain(cell).strip("() ")
    remark = f"({plain})"
    return bool(_FORMAT.fullmatch(plain)) or (_is_remark(remark) and not set(_rest(remark)) - _TIME - {"real"})


def of_column(column: Column, header: str, remarks: Iterable[str]) -> Unit | None:
    """The unit that the column's own header gives it, with the `remarks` under it in a row of units."""
    remarks = [remark for remark in dict.fromkeys(remarks) if not _FORMAT.fullmatch(_plain(remark).strip("() "))]
    text = " ".join([header, *(f"({remark.strip('()[] ')})" for remark in remarks)])
    plain = _plain(text)
    found = {_for(column, unit) for _, unit in _found(plain)}
    if column.unit not in ("pesos", "tasa", "fraccion"):
        # "Valor de UDIS" is the name of that column, not its unit.
        found = {unit for unit in found if unit.kind != "currency"}
    elif not column.amount:
        # A rate "en UDIS" is a real one.
        found = {unit for unit in found if unit.kind != "currency" or "udi" not in plain}
    if any(unit.kind == "currency" for unit in found):
        return Unit("currency", 0, shown(text))
    own = {word[:5] for word in words(f"{column.name} {column.descripcion} {' '.join(column.aliases)}")}
    if column.unit in ("tasa", "fraccion") and "mensu" not in own:
        own.add("anual")
    own |= {"anos", "anios"} if column.name == "edad" else set()
    told = [word for part in _BRACKET.finditer(plain) if _is_remark(part[0]) for word in _rest(part[0])]
    told += [word for word in _rest(plain) if found and word in _TIME]
    # "% mensual" is no unit of a yearly rate.
    foreign = any(word[:5] not in own for word in told if word in _TIME or found)
    if not found:
        in_pesos = column.unit == "pesos" and _PESOS.search(plain)
        return Unit("amount", 0, shown(text), not foreign) if in_pesos or foreign else None
    unit = min(found, key=lambda each: each.exponent)
    return replace(unit, text=shown(text), sure=unit.sure and len(found) == 1 and not foreign and _suits(column, unit))


def in_title(text: str) -> list[Unit]:
    """The units that a title or a note declares. "Miles Seguros" and "tasa de 3.5%" declare none."""
    plain = _plain(text)
    if is_unit(text):
        plain = f"({plain})"
    units = []
    for match, unit in _found(plain):
        before, after = plain[: match.start()].rstrip(), plain[match.end() :].lstrip()
        dated = bool(re.search(r"(?<![0-9$.,])(19|20)[0-9]{2}$", before))
        if before[-1:].isdigit() and not (dated and unit.kind == "amount"):
            continue
        led = re.search(r"(\b(en|in|cifras|unidad(es)?|escala|moneda)\W*|[($])$", before)
        told = re.match(rf"(de )?({_MONEY})", after)
        evident = unit.kind in ("rate", "factor") and unit.exponent != -2 and match[0] not in ("pb", "pbs", "bps")
        evident |= match[0] in ("mdp", "mmdp", "000s", "000's") or (match[0] == "%" and not after)
        # "Cartera UDIS" and "Grupo Miles" may or may not give a unit, nor need "en miles de casos" be of pesos.
        loose = match[0] in ("miles", "millones", "udis") and not re.match(r"\w", after) and not before.endswith(" y")
        counted = unit.kind == "amount" and after.startswith("de ") and not told
        if led or told or evident or loose:
            sure = unit.sure and bool(led or told or evident) and not (dated or counted or _EXCEPTION.search(plain))
            units.append(replace(unit, text=text, sure=sure))
    return units


def from_titles(columns: Sequence[Column], titles: Iterable[tuple[Unit, str | None]]) -> Mapping[str, Unit]:
    """The unit that the titles give each of `columns`. One over a single column comes with its name."""
    claims: dict[str, list[Unit]] = {}
    for stated, under in titles:
        reached = [column for column in columns if _reaches(column, _for(column, stated))]
        stems = {word[:4] for word in words(stated.text)} - {"mont", "tasa", "valo", "impo", "porc"}
        named = [c.name for c in reached if stems & {words(name)[0][:4] for name in (c.name, *c.aliases)}]
        meant = [under] if under else named or [column.name for column in reached]
        for column in reached:
            unit = _for(column, stated)
            sure = unit.sure and column.name in meant and _suits(column, unit)
            claims.setdefault(column.name, []).append(replace(unit, text=shown(unit.text), sure=sure))
    found = {}
    for name, own in claims.items():
        unit = max(own, key=lambda each: (each.kind == "currency", each.sure))
        found[name] = replace(unit, sure=unit.sure and len({each.exponent for each in own}) == 1)
    return found


def _for(column: Column, unit: Unit) -> Unit:
    if unit.kind != "factor":
        return unit
    return replace(unit, kind="amount") if column.amount else replace(unit, kind="rate", exponent=-unit.exponent)


def _reaches(column: Column, unit: Unit) -> bool:
    return column.unit in ("tasa", "fraccion") if unit.kind == "rate" else column.amount


def _suits(column: Column, unit: Unit) -> bool:
    """An amount that is not in pesos holds pesos on some rows and fractions on others, so no one unit is sure."""
    if column.type != "DOUBLE" or (column.amount and column.unit != "pesos"):
        return False
    return column.unit is None or _reaches(column, unit)
