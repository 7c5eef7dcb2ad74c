"""The lock of a home's only writer. The system frees it if the process dies."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from filelock import BaseFileLock, FileLock, Timeout

from calce.core.errors import CalceError, system_cause
from calce.core.messages import Message
from calce.store.home import Home


def is_being_written(home: Home) -> bool:
    try:
        with _lock(home).acquire(timeout=0):
            return False
    except Timeout:
        return True


@contextmanager
def writing(home: Home, progress: Callable[[Message], None]) -> Iterator[None]:
    try:
        home.root.mkdir(parents=True, exist_ok=True)
    except OSError as fault:
        raise CalceError(Message("marcha.historial_inutilizable", ruta=home.root, causa=system_cause(fault))) from None
    lock = _lock(home)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        progress(Message("marcha.esperando_otro_cierre"))
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _lock(home: Home) -> BaseFileLock:
    return FileLock(home.root / ".cierre.lock")
