"""Great Expectations' verdicts, from a helper process if one was started, and otherwise from this one.

Importing it takes seconds, during which Python can do nothing else. A helper imports it on another core, and ends
when its standard input closes.
"""

import atexit
import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calce.core.memory import is_capped

if TYPE_CHECKING:
    import pyarrow as pa

# The name of a class of expectation, and its arguments.
Expectation = tuple[str, dict[str, Any]]

# By the process that started it, since a fork must not speak to its parent's helper.
_helpers: dict[int, "subprocess.Popen[bytes]"] = {}
_turn = threading.Lock()


def start_helper() -> None:
    """Unless there is one, or it would gain nothing."""
    with _turn, suppress(OSError):
        if os.getpid() in _helpers or "great_expectations" in sys.modules or is_capped() or os.cpu_count() == 1:
            return
        _helpers[os.getpid()] = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            cwd=Path(sys.executable).parent,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )


@atexit.register
def stop_helper() -> None:
    if helper := _helpers.pop(os.getpid(), None):
        with suppress(OSError), helper:
            helper.kill()


def verdicts(name: str, suite: Sequence[Expectation], rows: "pa.Table") -> dict[int, bool]:
    """By its place in `suite`, whether `rows` meet each expectation."""
    with _turn:
        if helper := _helpers.get(os.getpid()):
            assert helper.stdin and helper.stdout
            try:
                pickle.dump((name, suite, rows), helper.stdin, protocol=5)
                helper.stdin.flush()
                return dict(pickle.load(helper.stdout))
            except BaseException as fault:
                stop_helper()  # an answer left unread would be taken for the next table's
                if not isinstance(fault, OSError | EOFError | pickle.PickleError):
                    raise
        return _judged(name, suite, rows)


def _judged(name: str, suite: Sequence[Expectation], rows: "pa.Table") -> dict[int, bool]:
    import great_expectations as gx

    expectations = [
        getattr(gx.expectations, kind)(**arguments, meta={"place": place})
        for place, (kind, arguments) in enumerate(suite)
    ]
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


def _serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    gc.disable()
    from great_expectations.execution_engine import pandas_execution_engine

    pandas_execution_engine.HASH_THRESHOLD = 0  # no use is made of a table's fingerprint
    _batches()
    gc.freeze()
    gc.enable()
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        pickle.dump(_judged(*pickle.load(sys.stdin.buffer)), answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
