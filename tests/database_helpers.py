"""Databases for the tests and the benchmark of `calce extract`. All their data is synthetic."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

VARIABLE = "CALCE_BD"
# Its ends show through any quoting or escaping of what lies between them.
MARKS = ("Zq7secreto", "Xk9oculto")
PASSWORD = "@/ñ %:".join(MARKS)


def postgres_binaries():
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    return found[-1] and Path(found[-1]).resolve().parent


@contextmanager
def postgres_server():
    """The address of a server of its own, on loopback, which asks for a password."""
    binaries, user = postgres_binaries(), None
    with tempfile.TemporaryDirectory(prefix="calce-pg-") as name:
        folder = Path(name)
        (folder / "clave").write_text(PASSWORD, encoding="utf-8")
        if os.geteuid() == 0:  # PostgreSQL does not run as root
            user = "nobody"
            for path in (folder, folder / "clave"):
                shutil.chown(path, user)

        def call(program, *arguments):
            command = [binaries / program, "-D", folder / "datos", *arguments]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        call("initdb", "-U", "calce", "-A", "scram-sha-256", "--pwfile=clave", "-E", "UTF8", "--no-locale", "--no-sync")
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        options = f"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -c timezone=UTC"
        call("pg_ctl", "-w", "-l", folder / "registro", "-o", options, "start")
        try:
            yield f"postgresql://calce:{quote(PASSWORD, safe='')}@127.0.0.1:{port}/postgres"
        finally:
            call("pg_ctl", "-w", "-m", "immediate", "stop")


def write_sources(folder, tables, **keys):
    import yaml

    folder.mkdir(parents=True, exist_ok=True)
    text = yaml.safe_dump({"conexion": VARIABLE, "tablas": tables, **keys}, sort_keys=False)
    (folder / "fuentes.yaml").write_text(text, encoding="utf-8")
    return folder / "fuentes.yaml"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
