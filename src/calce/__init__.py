"""calce closes the books on Mexican pensions.

The stable interface is the names in `__all__`, the command line, the feed columns, the published tables and
`calce.pipelines.definitions.defs`. Every other module is internal.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from calce.core.memory import reserve_little_if_capped as _reserve_little_if_capped
from calce.core.release import VERSION

if TYPE_CHECKING:
    from calce.core.errors import CalceError, InputRefused
    from calce.core.language import set_language
    from calce.pipelines.api.examples import init
    from calce.pipelines.api.extraction import extract
    from calce.pipelines.api.home import Home
    from calce.pipelines.api.imss import imss_ley73, imss_ley97
    from calce.pipelines.insurer.descalce import descalce
    from calce.pipelines.insurer.value import value

__version__ = VERSION
__all__ = [
    "CalceError",
    "Home",
    "InputRefused",
    "__version__",
    "descalce",
    "extract",
    "imss_ley73",
    "imss_ley97",
    "init",
    "set_language",
    "value",
]

# Each name is imported when it is first used, so that `import calce` is instant.
_MODULES = {
    "CalceError": "calce.core.errors",
    "Home": "calce.pipelines.api.home",
    "InputRefused": "calce.core.errors",
    "descalce": "calce.pipelines.insurer.descalce",
    "extract": "calce.pipelines.api.extraction",
    "imss_ley73": "calce.pipelines.api.imss",
    "imss_ley97": "calce.pipelines.api.imss",
    "init": "calce.pipelines.api.examples",
    "set_language": "calce.core.language",
    "value": "calce.pipelines.insurer.value",
}

# Feeds hold personal data, so no library may report home unless the user has turned it on.
os.environ.setdefault("GX_ANALYTICS_ENABLED", "false")
os.environ.setdefault("DAGSTER_DISABLE_TELEMETRY", "1")
_reserve_little_if_capped()

if not TYPE_CHECKING:  # or a type checker would take any misspelt name

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
