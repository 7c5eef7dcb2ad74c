"""How the kernel's functions are compiled and cached."""

import hashlib
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., object])

_HERE = Path(__file__).parent
_SOURCES = [*sorted(_HERE.glob("*.py")), *(_HERE.parent / f"{name}.py" for name in ("assumptions", "book", "curves"))]
_STAMP = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:12]
# Nothing here allocates, so reference counting is off.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def entry(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk if any folder takes it."""
    # numba's cache watches only a function's own file, and would keep stale copies of what it calls. The cache is
    # found by name, so the name carries a hash of them all.
    function.__qualname__ += f"_{_STAMP}"
    try:
        return cast(Function, numba.njit(function, cache=True, nogil=True, **_OPTIONS))
    except RuntimeError:  # a cache is code, so a shared temporary folder is no place for it
        return cast(Function, numba.njit(function, nogil=True, **_OPTIONS))


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, **_OPTIONS))


def inlined(function: Function) -> Function:
    """Compile a small function into its callers. Passing records of many arrays would cost more than the arithmetic."""
    return cast(Function, numba.njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS))


def plain(value: Any) -> Any:
    """A strided or read-only array is another type to numba, and would make it compile all over again."""
    unfit = isinstance(value, np.ndarray) and not (value.flags.c_contiguous and value.flags.writeable)
    return value.copy() if unfit else value


class _Once(event.Listener):  # type: ignore[misc]
    def __init__(self, say: Callable[[], None]) -> None:
        self._unsaid = [say]

    def on_start(self, _: event.Event) -> None:
        if self._unsaid:
            self._unsaid.pop()()

    def on_end(self, _: event.Event) -> None:
        pass


def announcing(say: Callable[[], None]) -> AbstractContextManager[None]:
    """Within it, `say` is called if the kernel has to be compiled."""
    return cast(AbstractContextManager[None], event.install_listener("numba:compile", _Once(say)))
