"""Time whole closes from CSV through the command line, and the commands that must answer at once.

    python benchmarks/close.py [--policies 1000 100000 1000000]

Each size closes two quarters of the synthetic insurer. The second has a predecessor, so it adds the census
comparison and the analysis of change. Every command is a process of its own, start-up included.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

CALCE = Path(sys.executable).with_name("calce")
WRITE = "import sys, pathlib; from calce.insurer.examples import cmg_2009 as i; "
WRITE += "i.write(pathlib.Path(sys.argv[1]), int(sys.argv[2]), i.QUARTERS[:2])"
QUICK = (["--help"], ["history"], ["sql", "SELECT * FROM resultados"], ["sql", "SELECT sum(rmp) FROM reserva_poliza"])


def measured(home, *arguments):
    """Seconds by step, taken from when each progress line arrives, and the peak memory in GB."""
    steps, step, since, output = Counter(), "start-up", time.perf_counter(), []
    environment = os.environ | {"CALCE_HOME": str(home)}
    child = subprocess.Popen([CALCE, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=environment)
    for line in map(bytes.decode, child.stderr):
        output.append(line)
        if progress := re.fullmatch(r"\d{4}Q\d (.+)\n", line):
            now = time.perf_counter()
            steps[step] += now - since
            step, since = progress[1], now
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit("".join(output))
    steps[step] += time.perf_counter() - since
    return steps, usage.ru_maxrss * 1024 / 1e9


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--policies", type=int, nargs="+", default=[1_000, 100_000, 1_000_000])
    sizes, totals = parser.parse_args().policies, []
    for size in sizes:
        with tempfile.TemporaryDirectory() as folder:
            feeds, home = Path(folder) / "feeds", Path(folder) / "home"
            subprocess.run([sys.executable, "-c", WRITE, feeds, str(size)], check=True)
            for feed in sorted(feeds.iterdir()):
                steps, memory = measured(home, "close", feed, "--verbose")
                seconds = steps.total()
                print(f"{size:>9,} policies, {feed.name}: {seconds:5.1f} s, {memory:.2f} GB")
                print("   ", ", ".join(f"{name} {part:.1f}" for name, part in steps.items()))
            totals.append(seconds)
            if size == sizes[-1]:
                for arguments in QUICK:
                    best = min(measured(home, *arguments)[0].total() for _ in range(3))
                    print(f"calce {' '.join(arguments)}: {best:.2f} s")
    if len(sizes) > 1:
        print(f"{sizes[-1] / sizes[-2]:.0f}x the policies took {totals[-1] / totals[-2]:.1f}x the time")
    print("Targets: 60 s and 4 GB for a million, 15 s for a small close, 1 s for the quick commands.")


if __name__ == "__main__":
    main()
