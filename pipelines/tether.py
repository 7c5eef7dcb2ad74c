"""Runs `dagster dev` for as long as its standard input stays open, so that it ends with whoever started it.

Usage: python -m calce.pipelines.tether ARGUMENTS, in the instance's folder.
"""

import _thread
import os
import runpy
import signal
import sys
import threading
from pathlib import Path

from filelock import FileLock

# Held while any process of the service lives, and the number of their group.
ALIVE, GROUP = ".servicio.lock", ".servicio.pid"


def main() -> None:
    tether = os.dup(0)
    if sys.platform == "win32":
        (lock := FileLock(ALIVE)).acquire()  # noqa: F841
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    else:
        import fcntl

        # Whatever Dagster starts inherits its standard input, and the lock with it.
        os.dup2(os.open(ALIVE, os.O_RDWR | os.O_CREAT, 0o666), 0)
        fcntl.flock(0, fcntl.LOCK_EX)
        Path(GROUP).write_bytes(b"%d" % os.getpid())
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it ignored
    threading.Thread(target=_interrupt_after, args=[tether], daemon=True).start()
    runpy.run_module("dagster", run_name="__main__")


def _interrupt_after(tether: int) -> None:
    os.read(tether, 1)
    if sys.platform == "win32":
        _thread.interrupt_main()
    else:
        os.kill(os.getpid(), signal.SIGINT)


if __name__ == "__main__":
    main()
