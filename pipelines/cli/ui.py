"""`calce ui`."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from calce.core.errors import CalceError
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import HomeOption

app = typer.Typer()

_LOOPBACK = "127.0.0.1"
_GRACE_SECONDS = 30


@app.command()
def ui(
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port, on this machine only.")] = 3000,
    home: HomeOption = None,
) -> None:
    """Start Dagster's web UI and its daemon, which closes the feeds dropped in the home's inbox."""
    from filelock import FileLock, Timeout

    from calce.pipelines.instance import instance_folder
    from calce.pipelines.settings import operation
    from calce.store.home import Home

    target = Home.at(home)
    operation(target)  # a fault in operacion.yaml is refused now, and not at every tick
    folder = instance_folder(target)
    target.inbox.mkdir(exist_ok=True)
    environment = os.environ | {"CALCE_HOME": str(target.root), "DAGSTER_HOME": str(folder)}
    environment.setdefault("PYTHONWARNINGS", "ignore:Function `dev_command`")
    command = [sys.executable, "-m", "dagster", "dev", "-w", "workspace.yaml", "--host", _LOOPBACK, "--port", str(port)]
    command += ["--log-level", "warning"]
    try:
        with FileLock(folder / ".ui.lock", timeout=0):
            _require_free(port)
            shell.note(f"Starting on http://{_LOOPBACK}:{port}, with no login. Ctrl+C stops it.", "bold")
            shell.note(f"Feeds dropped in {target.inbox} are closed.")
            stopped = _supervise(command, environment, folder)
    except Timeout:
        raise CalceError(f"calce ui is already running on {target.root}. Two daemons would close twice.") from None
    if not stopped:
        raise CalceError("Dagster stopped by itself. Its messages are above.")


def _require_free(port: int) -> None:
    try:
        socket.create_server((_LOOPBACK, port)).close()
    except OSError as fault:
        raise CalceError(
            f"Cannot listen on port {port}: {os.strerror(fault.errno or 0)}. Give another --port."
        ) from None


def _supervise(command: list[str], environment: dict[str, str], folder: Path) -> bool:
    """Run Dagster until it ends, and say whether that was asked for. Its own exit code is 0 either way."""
    received: list[int] = []
    # Set before it starts: in a background job it would inherit an ignored SIGINT, and then ignore SIGTERM too.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda which, _: received.append(which))
    with subprocess.Popen(command, env=environment, cwd=folder) as dagster:
        while dagster.poll() is None and not received:
            time.sleep(0.2)
        # A terminal sends Ctrl+C to Dagster too, and a second signal would cut its shutdown short.
        with suppress(subprocess.TimeoutExpired):
            dagster.wait(_GRACE_SECONDS if signal.SIGINT in received and os.isatty(0) else 0)
        dagster.terminate()
    return bool(received)
