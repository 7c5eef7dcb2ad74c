"""Real processes on loopback, for the tests of the daemon and the cluster."""

import socket
import subprocess
import time
from contextlib import contextmanager, suppress

import psutil

PATIENCE = 300


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def eventually(probe, what, seconds=PATIENCE):
    """The first true value of `probe`. A server that is not listening yet counts as false."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(OSError):
            if found := probe():
                return found
        time.sleep(0.5)
    raise AssertionError(f"gave up waiting for {what}")


@contextmanager
def running(command, log, **options):
    """Start a process, and at the end stop it and whatever it started."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            list(map(str, command)), stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT, **options
        )
    try:
        yield process
    finally:
        family = descendants(process)
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(60)
        process.kill()
        process.wait()
        for member in family:
            with suppress(psutil.NoSuchProcess):
                member.kill()


def gone(member):
    with suppress(psutil.NoSuchProcess):
        return not member.is_running() or member.status() == psutil.STATUS_ZOMBIE
    return True


def descendants(process):
    return psutil.Process(process.pid).children(recursive=True) if process.poll() is None else []
