"""The closes of a year, as what its caveats and its journal are read from."""

from calce.core.trace import given
from calce.insurer.closing.caveats import Closed
from calce.insurer.closing.ledger import Figures
from calce.store.home import Home, Version
from calce.store.manifest import Basis


def stored_figures(version: Version) -> Figures:
    rows = version.arrow("trazas").to_pylist()
    return {row["concepto"]: given(row["concepto"], row["valor"], row["fundamento"]) for row in rows}


def closed(basis: Basis, figures: Figures) -> Closed:
    by_policy = any(record["rows_loaded"] for record in basis.intake.get("movimientos_poliza", ()))
    spread = [] if by_policy else ["prima_riesgo", "pagos"]
    # No table gives the premiums of additional benefits by policy.
    return Closed(
        basis.period, figures, spread + ["prima_adicional"] * (basis.values.get("base_liberacion") == "todos")
    )


def year_so_far(home: Home, basis: Basis, figures: Figures) -> list[Closed]:
    """The close of `basis` and those before it in its year, newest first."""
    found = [closed(basis, figures)]
    while basis.prior is not None and basis.period.quarter != 1:
        version = home.follow(basis.prior)
        basis = version.manifest
        found.append(closed(basis, stored_figures(version)))
    return found
