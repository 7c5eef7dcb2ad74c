"""Great Expectations' verdicts, from a helper process if one was started, and otherwise from this one.

Importing it takes seconds, during which Python can do nothing else. A helper imports it on another core.
"""

import gc
import sys
import threading
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

from calce.core.helpers import Helper, Job, helpers

if TYPE_CHECKING:
    import pyarrow as pa

# The name of a class of expectation, and its arguments.
Expectation = tuple[str, dict[str, Any]]
Question = tuple[str, Sequence[Expectation], "pa.Table"]

_judges: WeakSet[Helper] = WeakSet()
_turn = threading.Lock()


def start_judge() -> None:
    """Unless there is one, or it would gain nothing."""
    if "great_expectations" not in sys.modules and not _judges.intersection(own := helpers(1)[:1]):
        _judges.update(own)
        Job(_load, [None], own)


def ask(name: str, suite: Sequence[Expectation], rows: "pa.Table") -> Callable[[], dict[int, bool]]:
    """The answer waits for the verdicts: by its place in `suite`, whether `rows` meet each expectation."""
    job = Job(_judged, [(name, suite, rows)], [helper for helper in helpers() if helper in _judges])
    return lambda: next(job.awaited())


def _judged(question: Question) -> dict[int, bool]:
    import great_expectations as gx

    name, suite, rows = question
    expectations = [
        getattr(gx.expectations, kind)(**arguments, meta={"place": place})
        for place, (kind, arguments) in enumerate(suite)
    ]
    with _turn:
        batch = _batches().get_batch({"dataframe": rows.to_pandas()})
        results = batch.validate(gx.ExpectationSuite(name, expectations), result_format="BOOLEAN_ONLY").results
        batch.data.execution_engine.batch_manager.reset_batch_cache()
    return {result.expectation_config.meta["place"]: bool(result.success) for result in results}


@cache
def _batches() -> Any:
    import great_expectations as gx
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    source = gx.get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("calce")
    return source.add_dataframe_asset("tabla").add_batch_definition_whole_dataframe("completa")


def _load(_: None) -> None:
    """In a helper. Half of the import would go to libraries that no demand uses: databases, statistics and charts."""
    sys.modules.setdefault("sqlalchemy", None)  # type: ignore[arg-type]
    for name in {"altair", "scipy.stats"} - sys.modules.keys():
        sys.modules[name] = ModuleType(name)
        vars(sys.modules[name])["__getattr__"] = partial(_imported_late, sys.modules[name])
    gc.disable()
    try:
        from great_expectations.execution_engine import pandas_execution_engine

        pandas_execution_engine.HASH_THRESHOLD = 0  # no use is made of a table's fingerprint
        _batches()
    finally:
        gc.freeze()
        gc.enable()


def _imported_late(stand_in: ModuleType, attribute: str) -> Any:
    if attribute.startswith("__"):
        raise AttributeError(attribute)
    if sys.modules.get(stand_in.__name__) is stand_in:
        del sys.modules[stand_in.__name__]
    return getattr(import_module(stand_in.__name__), attribute)
