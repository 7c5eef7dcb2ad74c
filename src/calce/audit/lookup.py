"""Finding the version that a command names, and the closes that it rests on."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from difflib import get_close_matches

from calce.core.errors import CalceError, InputRefused, Invalid, refusal
from calce.core.messages import Message
from calce.core.periods import Period
from calce.data_contracts import feed_tipo
from calce.store.home import Home, Version

_REFERENCE = re.compile(r"(?P<periodo>.+?)(?:[ /@-]?v(?P<number>[0-9]{1,9}))?", re.IGNORECASE | re.DOTALL)


def published(home: Home, tipo: str | None = None) -> list[Version]:
    """Every version, of `tipo` if it is given. There must be one."""
    versions = home.versions()
    if not versions:
        raise CalceError(Message("almacen.nada_publicado", ruta=home.root))
    kinds = sorted({version.tipo for version in versions})
    if tipo is not None and tipo not in kinds:
        raise refusal(Message("auditoria.sin_tipo", tipo=tipo, tipos=kinds))
    return [version for version in versions if tipo in (None, version.tipo)]


def parse(reference: str) -> tuple[str, int | None]:
    """The period and the version's number in `2025Q1` or `2025Q1v2`."""
    found = _REFERENCE.fullmatch(reference.strip())
    try:
        periodo = str(Period.parse(found["periodo"] if found else ""))
    except Invalid as fault:
        raise refusal(fault.message, value=reference, cure=Message("auditoria.forma_de_version")) from None
    return periodo, int(found["number"]) if found and found["number"] else None


def find(home: Home, reference: str | None, tipo: str | None = None) -> Version:
    """The version that `reference` names: its period's latest unless numbered, and the last close if None.

    A month answers to its feed's `tipo` too, but is the last close only while no quarter is closed.
    """
    versions = [each for each in published(home) if tipo in (None, each.tipo, feed_tipo(each.tipo))]
    versions = versions or published(home, tipo)
    periodo, number = (None, None) if reference is None else parse(reference)
    matching = [version for version in versions if periodo in (None, version.periodo)]
    if not matching:
        periods = sorted({version.periodo for version in versions})
        closed = periods if len(periods) < 9 else Message("auditoria.intervalo", desde=periods[0], hasta=periods[-1])
        raise refusal(Message("auditoria.periodo_sin_cerrar", periodo=periodo, ruta=home.root, cerrados=closed))
    # A study is stored under the period of its close, and a bare period means the close.
    studies = _studies(matching)
    matching = [version for version in matching if version.tipo not in studies] or matching
    whole = {version.tipo for version in matching if not version.period.month}
    matching = [version for version in matching if not (version.period.month and feed_tipo(version.tipo) in whole)]
    if len(kinds := sorted({version.tipo for version in matching})) > 1:
        raise refusal(Message("auditoria.varios_tipos", tipos=kinds))
    latest = max(matching, key=lambda version: (version.period.end, version.number))
    numbered = {version.number: version for version in matching}
    if number is not None and number not in numbered:
        raise refusal(Message("auditoria.sin_version", periodo=periodo, numero=number, ultima=latest.number))
    return latest if number is None else numbered[number]


def _studies(versions: Sequence[Version]) -> set[str]:
    """A damaged version is passed over, since it must still be found for `calce verify` to name it."""
    found = set()
    for version in versions if len({version.tipo for version in versions}) > 1 else ():
        with suppress(CalceError):
            found |= {version.tipo} if version.is_study else set()
    return found


def prior_of(home: Home, version: Version) -> Version | None:
    link = version.manifest.prior
    return home.follow(link) if link else None


def chain(home: Home, version: Version, most: int | None = None) -> list[Version]:
    """`version` and the closes that it rests on, oldest first: all of them, or the last `most`."""
    found = [version]
    while len(found) != most and (prior := prior_of(home, found[-1])):
        found.append(prior)
    return found[::-1]


def unknown(cause: Message, name: str, known: Iterable[str]) -> InputRefused:
    """The refusal of a name, with the nearest ones or else with its code's own cure."""
    near = get_close_matches(name, list(known), n=4)
    return refusal(cause, cure=Message("comun.quiso_decir", nombres=near) if near else None)
