"""Timing a command in a process of its own, and the synthetic feeds that the timed closes read."""

import os
import re
import shutil
import subprocess
import sys
import threading
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

_WRITE = "import sys, pathlib; from calce.insurer.examples import cmg_2009 as i; "
_WRITE += "i.write(pathlib.Path(sys.argv[1]), int(sys.argv[2]), i.QUARTERS[:2])"


@dataclass(frozen=True)
class Timed:
    """Seconds by step, from when each line of progress arrived, and the peak GB of the process with its children."""

    steps: Counter
    memory: float

    @property
    def seconds(self):
        return self.steps.total()

    def __str__(self):
        parts = ", ".join(f"{name} {seconds:.1f}" for name, seconds in self.steps.items() if seconds >= 0.15)
        return f"{self.seconds:.1f} s, {self.memory:.2f} GB ({parts})"


def python(*arguments, home="", **variables):
    """Modules keep their bytecode from one run to the next, as those of an installed package do."""
    steps, step, since, output, peak = Counter(), "start-up", time.perf_counter(), [], [0]
    child = psutil.Popen(
        [sys.executable, *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        env=os.environ | {"CALCE_HOME": str(home), "PYTHONDONTWRITEBYTECODE": ""} | variables,
    )

    def watch():
        while child.returncode is None:
            with suppress(psutil.Error):
                peak[0] = max(peak[0], sum(each.memory_info().rss for each in (child, *child.children())))
            time.sleep(0.1)

    threading.Thread(target=watch, daemon=True).start()
    for line in map(bytes.decode, child.stderr):
        output.append(line)
        if progress := re.fullmatch(r"\d{4}(?:Q\d)? (.+)\n", line):
            now = time.perf_counter()
            steps[step] += now - since
            step, since = progress[1], now
    child.communicate()
    if child.returncode:
        sys.exit("".join(output))
    steps[step] += time.perf_counter() - since
    return Timed(steps, peak[0] / 1e9)


def calce(home, *arguments, **variables):
    return python("-m", "calce", *arguments, home=home, **variables)


def best(runs):
    return min(runs, key=lambda run: run.seconds)


class Insurer:
    """Two quarters of the synthetic insurer, the first of them closed. What `folder` has of them is used again."""

    def __init__(self, folder, policies):
        self.root = Path(folder) / str(policies)
        self.home, self._opening, feeds = self.root / "home", self.root / "opening", self.root / "feeds"
        if not feeds.exists():
            python("-c", _WRITE, feeds, policies)
        first, self.feed = sorted(path for path in feeds.iterdir() if path.is_dir())
        if not self._opening.exists():
            calce(self._opening, "close", first)

    def close(self):
        """The second quarter, in a new copy of the home."""
        shutil.rmtree(self.home, ignore_errors=True)
        shutil.copytree(self._opening, self.home)
        return calce(self.home, "close", self.feed, "--verbose")
