"""Run every benchmark in this folder, one after another: `make bench`."""

import subprocess
import sys
from pathlib import Path

for script in sorted(
    set(Path(__file__).parent.glob("*.py")) - {Path(__file__), Path(__file__).with_name("timing.py")}, reverse=True
):
    print(f"\n== {script.stem}", flush=True)
    subprocess.run([sys.executable, script], check=True)
