"""Damaged files are read or refused, by a process whose memory and time are capped. CALCE_FUZZ=100 makes a long run."""

import os
import random
import re
import subprocess
import sys

import pytest

from files.books import SAVED, every_format, package, unpacked
from intake.feeds import CLEAN

CAPPED = """
import resource, signal, sys
from pathlib import Path
from pydantic import RootModel
from calce.core.errors import InputRefused
from calce.files.documents import read_document
from calce.files.formats import Sought, read_grid

resource.setrlimit(resource.RLIMIT_DATA, (1500 * 2**20,) * 2)
for path in sorted(Path(sys.argv[1]).iterdir()):
    print(path.name, end=" ", flush=True)
    signal.setitimer(signal.ITIMER_PROF, 20)
    try:
        read_document(path, RootModel[dict]) if path.suffix == ".yaml" else read_grid(path, "", Sought((), len))
        print("read")
    except InputRefused:
        print("refused")
"""
SAMPLES = every_format() | {
    "uncalculated.xls": (SAVED / "uncalculated.xls").read_bytes(),
    "mixed.csv": CLEAN.encode() + CLEAN.encode("cp1252"),
    "typed.yaml": "a:\n\tb: {c: 1,234.5, 1,000: 2}\n\td:\n\t- &x [1,000, 'é']\n\t- *x\ne：１２\n".encode(),
}
RUNS = 60 * int(os.environ.get("CALCE_FUZZ", "1"))


def mutated(content, draw):
    if content.startswith(b"PK") and draw.random() < 0.8:
        parts = unpacked(content)
        name = draw.choice([name for name in parts if re.search("sheet|workbook|content|styles|Strings", name)])
        return package(parts | {name: mutated(parts[name], draw)})
    data = bytearray(content)
    for _ in range(draw.choice([1, 1, 2, 8])):
        at, way = draw.randrange(len(data) + 1), draw.randrange(6)
        numbers = list(re.finditer(rb'(?<=["A-Z>])[0-9]+(?=["<])', bytes(data)))
        if way == 0:
            del data[at : at + draw.choice([1, 20, len(data)])]
        elif way == 1:
            data[at:at] = data[draw.randrange(len(data) + 1) :][:40]
        elif way < 4 and numbers:
            found = draw.choice(numbers)
            data[found.start() : found.end()] = draw.choice([b"0", b"-1", b"999", b"4294967296", b"9" * 30, b"1e999"])
        else:
            patch = draw.choice([b"\0\0\0\0", b"\xff\xff\xff\x7f", b"\xff\xff", b"\1", draw.randbytes(1)])
            data[at : at + len(patch)] = patch
    return bytes(data)


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_no_damage_gives_a_traceback_a_hang_or_unbounded_memory(tmp_path):
    for name, content in SAMPLES.items():
        for seed in range(RUNS):
            (tmp_path / f"{seed}-{name}").write_bytes(mutated(content, random.Random(f"{name}{seed}")))
    done = subprocess.run([sys.executable, "-c", CAPPED, tmp_path], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-100:] + done.stderr[-2000:]
    outcomes = {tuple(line.partition("-")[2].split()) for line in done.stdout.splitlines()}
    assert outcomes == {(name, outcome) for name in SAMPLES for outcome in ("read", "refused")}
