"""Dagster's web UI and daemon on one home, in a process of their own."""

import atexit
import os
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress
from typing import Self

from filelock import FileLock, Timeout

from calce.core.errors import CalceError, system_cause
from calce.core.messages import Message
from calce.pipelines.instance import instance_folder
from calce.pipelines.settings import operation
from calce.store.home import Home

_LOOPBACK = "127.0.0.1"


class Server:
    """It runs until `stop`, the end of its `with` block, or the end of this process."""

    def __init__(self, home: Home, port: int, verbose: bool) -> None:
        operation(home)  # a fault in operacion.yaml is refused now, and not at every tick
        folder = instance_folder(home)
        home.inbox.mkdir(exist_ok=True)
        self.url, self.inbox, self.log = f"http://{_LOOPBACK}:{port}", home.inbox, folder / "ui.log"
        environment = os.environ | {"CALCE_HOME": str(home.root), "DAGSTER_HOME": str(folder)}
        environment.setdefault("PYTHONWARNINGS", "ignore:Function `dev_command`")
        command = [sys.executable, "-m", "dagster", "dev", "-w", "workspace.yaml", "--log-level", "warning"]
        command += ["--host", _LOOPBACK, "--port", str(port)]
        with ExitStack() as held:
            try:
                held.enter_context(FileLock(folder / ".ui.lock", timeout=0, thread_local=False))
            except Timeout:
                raise CalceError(Message("orden.ui_en_marcha", historial=home.root)) from None
            _require_free(port)
            log = None if verbose else held.enter_context(self.log.open("wb"))
            self._process = subprocess.Popen(command, env=environment, cwd=folder, stdout=log, stderr=log)
            self._held = held.pop_all()
        atexit.register(self.stop)

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def wait(self, seconds: float | None = None) -> None:
        """Until it stops, or for `seconds` at most."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(seconds)

    def stop(self) -> None:
        self._process.terminate()
        self._process.wait()
        self._held.close()
        atexit.unregister(self.stop)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        return f"Server(url={self.url!r}, running={self.running})"


def _require_free(port: int) -> None:
    try:
        socket.create_server((_LOOPBACK, port)).close()
    except OSError as fault:
        raise CalceError(Message("orden.puerto_ocupado", puerto=port, causa=system_cause(fault))) from None
