"""Run every benchmark in this folder, one after another: `make bench`."""

import subprocess
import sys
from pathlib import Path

SHARED = {"run", "timing", "reference", "peer_families"}

for script in sorted((path for path in Path(__file__).parent.glob("*.py") if path.stem not in SHARED), reverse=True):
    print(f"\n== {script.stem}", flush=True)
    subprocess.run([sys.executable, script], check=True)
