"""How memory is taken, and running under a cap such as `ulimit -d`, which counts what is reserved but not used."""

import ctypes
import gc
import os
import sys
from collections.abc import Callable

_ARENAS, _RETURNED_AT_ONCE, _KEPT = -8, -3, -1  # options of glibc's `mallopt`
_WHILE_IMPORTING = 1_000_001
_tuned: list[Callable[[int, int], int]] = []


def is_capped() -> bool:
    if sys.platform == "win32":
        return False
    import resource

    caps = (resource.RLIMIT_DATA, resource.RLIMIT_AS)
    return any(resource.getrlimit(cap)[0] != resource.RLIM_INFINITY for cap in caps)


def share_one_allocator() -> None:
    """For a process of calce's own, before Arrow loads. What one library or thread frees can then serve the others."""
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    if sys.platform == "linux" and (tune := getattr(ctypes.CDLL(None), "mallopt", None)):
        _tuned[:] = [tune]
        for option, value in {_ARENAS: 1, _RETURNED_AT_ONCE: 4 << 20, _KEPT: 32 << 20}.items():
            tune(option, value)


def collect_late(importing: bool = False) -> None:
    """The libraries make a million objects that last, and to look through them for garbage is slow."""
    gc.set_threshold(_WHILE_IMPORTING if importing else 100_000)


def imports_done() -> None:
    if gc.get_threshold()[0] == _WHILE_IMPORTING:
        gc.freeze()
        collect_late()


def give_back() -> None:
    """The gaps that long work has left in the heap."""
    if _tuned and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def keep_freed_memory() -> None:
    """For work that frees many small arrays and at once takes as many again. Only in a process of calce's own."""
    for tune in _tuned:
        tune(_KEPT, 256 << 20)


def reserve_little_if_capped() -> None:
    """Before the libraries load. Arrow's own allocator reserves a gigabyte, and OpenBLAS a buffer for each core."""
    if is_capped():
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
