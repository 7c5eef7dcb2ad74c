"""How memory is taken, and running under a cap such as `ulimit -d`, which counts what is reserved but not used."""

import ctypes
import os
import sys

# One arena; only blocks of 4 MB go straight back to the system; and the heap keeps 32 MB for the next ones.
_GLIBC = {-8: 1, -3: 4 << 20, -1: 32 << 20}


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
        for option, value in _GLIBC.items():
            tune(option, value)


def reserve_little_if_capped() -> None:
    """Before the libraries load. Arrow's own allocator reserves a gigabyte, and OpenBLAS a buffer for each core."""
    if is_capped():
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
