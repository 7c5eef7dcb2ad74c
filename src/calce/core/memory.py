"""Running under a cap on memory, such as `ulimit -d`, which counts what is reserved and not only what is used."""

import os
import sys


def is_capped() -> bool:
    if sys.platform == "win32":
        return False
    import resource

    caps = (resource.RLIMIT_DATA, resource.RLIMIT_AS)
    return any(resource.getrlimit(cap)[0] != resource.RLIM_INFINITY for cap in caps)


def reserve_little_if_capped() -> None:
    """Before the libraries load. Arrow's own allocator reserves a gigabyte, and OpenBLAS a buffer for each core."""
    if is_capped():
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
