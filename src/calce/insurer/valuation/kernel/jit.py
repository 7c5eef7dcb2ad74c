"""How the kernel's functions are compiled and cached."""

import hashlib
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba import extending
from numba.core import cgutils, event

Function = TypeVar("Function", bound=Callable[..., object])

_HERE = Path(__file__).parent
_SOURCES = [*sorted(_HERE.glob("*.py")), *(_HERE.parent / f"{name}.py" for name in ("assumptions", "book"))]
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


def inlined(function: Function) -> Function:
    """Compile a small function into its callers. Passing records of many arrays would cost more than the arithmetic."""
    return cast(Function, numba.njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS))


def intrinsic(typer: Callable[..., Any]) -> Callable[..., Any]:
    """A function that compiled code calls, and that is written out in LLVM's own instructions."""
    return cast(Callable[..., Any], extending.intrinsic(typer))


@intrinsic
def short_loops(_: Any) -> Any:
    """Called first in a function whose loops take a few turns each, so that they are not unrolled at a greater cost."""
    return numba.void(), lambda _context, builder, *_: builder.function.attributes.add("optsize")


@intrinsic
def prefetch(_: Any, values: Any, place: Any) -> Any:
    """Have `values[place]` brought into the cache. It is only a hint, so the place may lie past the end."""

    def code(context: Any, builder: Any, _: Any, arguments: Any) -> None:
        start = context.make_array(values)(context, builder, arguments[0]).data
        address, word = builder.bitcast(builder.gep(start, [arguments[1]]), ir.IntType(8).as_pointer()), ir.IntType(32)
        hint = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        builder.call(
            cgutils.get_or_insert_function(builder.module, hint, "llvm.prefetch.p0"), [address, *map(word, (0, 3, 1))]
        )

    return numba.void(values, numba.intp), code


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
