"""The assumptions of a valuation made elsewhere, as far as they are known. The rest are taken to be today's."""

from collections.abc import Iterable
from dataclasses import replace

from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.assumptions import Assumptions

# Once the former valuation is known to have had the first, today's second is no guide to it.
_EXCLUDES = {
    "incremento_salarial": ("productividad",),
    "productividad": ("incremento_salarial",),
    "incremento_salario_minimo": ("incremento_salario_minimo_frontera",),
    "rotacion": ("renuncia", "despido"),
    "renuncia": ("rotacion", "proporcion_despido"),
    "despido": ("rotacion", "proporcion_despido"),
}
# Facts of the closing date, and where tables are read from.
_NOT_ASSUMED = {"salario_minimo", "salario_minimo_frontera", "uma", "salario_censo", "decrementos", "metodo_descuento"}


def completed(former: Basis, stated: Iterable[str], now: Basis) -> Basis:
    """`former` in its `stated` terms and its files, and `now` in everything else."""
    own = _known(former, stated)
    terms = now.terms.model_copy(update={key: getattr(former.terms, key) for key in own})
    # A factor or a shift with no table of its own applies to today's.
    kept = [key for key in now.files if key not in own or _adjusts_a_file(terms, key)]
    return replace(
        former,
        terms=terms,
        rules=now.rules,
        files={key: now.files[key] for key in kept} | dict(former.files),
        file_names={key: now.file_names[key] for key in kept if key in now.file_names} | dict(former.file_names),
    )


def borrowed(former: Basis, stated: Iterable[str], now: Basis) -> list[str]:
    """The assumptions that `completed` takes from `now`."""
    return sorted({*now.terms.model_dump(exclude_defaults=True), *now.files} - _known(former, stated) - _NOT_ASSUMED)


def stated_by_close(basis: Basis) -> set[str]:
    """The terms of a close whose valuation was made elsewhere. Its defaults count only if it gives more than rates."""
    given = set(basis.terms.model_dump(exclude_defaults=True))
    whole = (given | set(basis.files)) - _NOT_ASSUMED - {"tasa_descuento", "tasa_rendimiento", "tasas"}
    return set(basis.terms.model_dump(exclude_none=True)) if whole else given


def _known(former: Basis, stated: Iterable[str]) -> set[str]:
    own = {*stated, *former.files}
    return own | {
        other for key in own if key in former.files or getattr(former.terms, key) for other in _EXCLUDES.get(key, ())
    }


def _adjusts_a_file(terms: Assumptions, key: str) -> bool:
    rates = getattr(terms, key)
    return rates is not None and not (rates.por_edad or rates.por_antiguedad)
