"""calce as it was at commit 24fa0fe, taken from the git history, to be timed in turns with today's."""

import io
import os
import subprocess
import sys
import tarfile
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

COMMIT = "24fa0fe"
_MAPPED = ("assets", "data_contracts", "pipelines", "sql")
# It values the book, says so, and does it again for each line that it reads.
_FAMILIES = """
import sys
import valuation as v
families = v.synthetic_book(int(sys.argv[1]), v.DAY.year, v.SEED)
book = v.book_of(families.policies, families.members, families.benefits)
monthly = v.Assumptions.of(v.resolve("cmg_2009", v.DAY, {"fraccionamiento": "woolhouse"}), (v.built_in_basis(),))
while True:
    v.value_book(book, monthly, v.DAY, 1.0, v.Threads(2))
    print(flush=True)
    if not sys.stdin.readline():
        break
"""


@contextmanager
def checked_out():
    """A PYTHONPATH on which `calce` is that commit's."""
    archive = subprocess.run(["git", "archive", COMMIT], cwd=Path(__file__).parents[1], capture_output=True)
    if archive.returncode:
        sys.exit(f"This benchmark needs a clone with commit {COMMIT} in its history.")
    with TemporaryDirectory() as scratch, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(scratch, filter="data")
        for folder in _MAPPED:
            Path(scratch, folder).rename(Path(scratch, "src", "calce", folder))
        yield os.pathsep.join(str(Path(scratch, folder)) for folder in ("src", "benchmarks"))


@contextmanager
def valuing_families(size):
    """A function that values the demo's kind of book on two threads."""
    with checked_out() as path:
        command, env = [sys.executable, "-P", "-c", _FAMILIES, str(size)], os.environ | {"PYTHONPATH": path}
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env, text=True) as child:
            child.stdout.readline()

            def value():
                print(file=child.stdin, flush=True)
                assert child.stdout.readline(), "the reference has stopped"

            yield value
