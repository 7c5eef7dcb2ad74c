"""Dagster's web UI and daemon on one home, in a process of their own."""

import atexit
import os
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout

from calce.core.errors import CalceError, system_cause
from calce.core.messages import Message
from calce.pipelines import tether
from calce.pipelines.instance import instance_folder
from calce.pipelines.settings import operation
from calce.store.home import Home

_LOOPBACK = "127.0.0.1"
_PATIENCE_SECONDS = 20


class Server:
    """It runs until `stop`, the end of its `with` block, or the end of this process, however that comes."""

    def __init__(self, home: Home, port: int, verbose: bool) -> None:
        operation(home)  # a fault in operacion.yaml is refused now, and not at every tick
        folder = instance_folder(home)
        home.inbox.mkdir(exist_ok=True)
        self.url, self.inbox, self.log = f"http://{_LOOPBACK}:{port}", home.inbox, folder / "ui.log"
        environment = os.environ | {"CALCE_HOME": str(home.root), "DAGSTER_HOME": str(folder)}
        environment.setdefault("PYTHONWARNINGS", "ignore:Function `dev_command`")
        command = [sys.executable, "-m", tether.__name__, "dev", "-w", "workspace.yaml", "--log-level", "warning"]
        command += ["--host", _LOOPBACK, "--port", str(port)]
        with ExitStack() as held:
            try:
                held.enter_context(FileLock(folder / ".ui.lock", timeout=0, thread_local=False))
            except Timeout:
                raise CalceError(Message("orden.ui_en_marcha", historial=home.root)) from None
            _end_leftovers(folder, _PATIENCE_SECONDS)
            _require_free(port)
            log = None if verbose else held.enter_context(self.log.open("wb"))
            self._process = subprocess.Popen(
                command,
                env=environment,
                cwd=folder,
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                # A terminal's Ctrl+C must not reach it too: a second signal would cut its shutdown short.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
            self._folder, self._held = folder, held.pop_all()
        atexit.register(self.stop)

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def wait(self, seconds: float | None = None) -> None:
        """Until it stops, or for `seconds` at most."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(seconds)

    def stop(self) -> None:
        assert self._process.stdin is not None
        if self._process.stdin.closed:
            return
        with suppress(OSError), self._process.stdin as pipe:
            pipe.write(b"\n")  # a fork of this process may hold the pipe open
        with self._held:
            if self._process.wait() != 0:
                _end_leftovers(self._folder, 0)
        atexit.unregister(self.stop)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        return f"Server(url={self.url!r}, running={self.running})"


def _end_leftovers(folder: Path, patience: float) -> None:
    """Let an earlier service end, or end it. While its lock is held, its group's number is still its own."""
    with suppress(Timeout), FileLock(folder / tether.ALIVE, timeout=patience):
        return
    if sys.platform != "win32":
        with suppress(OSError, ValueError):
            os.killpg(int((folder / tether.GROUP).read_bytes()), signal.SIGKILL)
    with suppress(Timeout), FileLock(folder / tether.ALIVE, timeout=_PATIENCE_SECONDS):
        return
    raise CalceError(Message("orden.ui_en_marcha", historial=folder.parent))


def _require_free(port: int) -> None:
    try:
        socket.create_server((_LOOPBACK, port)).close()
    except OSError as fault:
        raise CalceError(Message("orden.puerto_ocupado", puerto=port, causa=system_cause(fault))) from None
