"""Run every benchmark in this folder, one after another: `make bench`. One that fails does not stop the rest."""

import subprocess
import sys
from pathlib import Path

SHARED = {"run", "timing", "reference", "peer_families"}

failed = []
for script in sorted((path for path in Path(__file__).parent.glob("*.py") if path.stem not in SHARED), reverse=True):
    print(f"\n== {script.stem}", flush=True)
    if subprocess.run([sys.executable, script], check=False).returncode:
        failed.append(script.name)
if failed:
    sys.exit(f"\nFailed: {', '.join(failed)}")
