"""Run by test_crashes.py in a process of its own: closes that die, or find the disk full, at a chosen moment.

Each trial is a fork, so that the libraries are imported once. Usage: crashes.py SCENARIO HOME [FEED].
"""

import errno
import itertools
import os
import resource
import shutil
import signal
import sys
from functools import partial
from pathlib import Path

from calce.audit.verify import verify
from calce.core.periods import Period
from calce.store import register
from calce.store.files import files_under, sha256
from calce.store.home import Home
from store.small import publish_small

WRITES = {"os.mkdir", "os.rename", "os.remove", "os.chmod", "shutil.copyfile", "open"}


def forked(action):
    """The exit code of `action` in a child; negative for a signal."""
    child = os.fork()
    if child == 0:
        code = 1
        try:
            action()
            code = 0
        except SystemExit as stop:
            code = stop.code or 0
        except OSError as fault:
            code = fault.errno
        finally:
            sys.stderr.flush()
            os._exit(code)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def fill():
    raise OSError(errno.ENOSPC, "No space left on device")


def strike_at(moment, home, fault):
    """From now on, `fault` strikes at that operation on a file of the home."""
    counter = itertools.count()

    def hook(event, arguments):
        if event in WRITES and str(arguments[0]).startswith(str(home.root)) and next(counter) == moment:
            fault()

    sys.addaudithook(hook)


def whole(home):
    """The hashes of everything published, after checking that each visible version is complete."""
    for version in home.versions():
        assert all(version.file(table) for table in version.manifest.tables)
        assert all(sha256(version.inputs / name) == kept.sha256 for name, kept in version.manifest.inputs.items())
    return {name: sha256(path) for name, path in files_under(home.closes).items()}


def at_every_moment(folder, fault, expected):
    outcomes, first = set(), Home(folder / "first")
    publish_small(first, 1)
    before, clean = whole(first), 0
    for moment in itertools.count():
        home = Home(shutil.copytree(first.root, folder / str(moment)))
        code = forked(partial(publish_small, home, 2, "why", partial(strike_at, moment, home, fault)))
        assert code in (0, expected), (moment, code)
        assert whole(home).items() >= before.items()
        assert verify(home).faults == []
        outcomes.add((code, len(home.versions())))
        publish_small(home, 2, "why")
        assert (
            [version.number for version in home.versions()]
            == [entry.link.version for entry in home.record.entries]
            == [1, 2]
        )
        # Making a folder that exists shrugs a fault off, so one clean run is not yet the end.
        clean = clean + 1 if code == 0 else 0
        if clean == 4:
            break
    assert outcomes >= {(expected, 1), (expected, 2), (0, 2)}, outcomes
    print(f"{moment} moments")


def real_closes(home, feed):
    """The command line itself: killed before and after the rename, short of room, and racing itself."""
    from calce.core import helpers
    from calce.intake import validation
    from calce.pipelines import run
    from calce.pipelines.cli.main import main

    # What every fork would load for itself. As in helpers.Calce, SQL alone gives Great Expectations' verdict.
    run._definitions("aseguradora").resolve_job_def("cierre_aseguradora")
    validation.validate, helpers.is_capped = partial(validation.validate, listings_only=True), lambda: True

    def closing(prepare=lambda: None):
        prepare()
        main(["close", str(feed), "--home", str(home.root), "--reason", "why"])

    def count():
        return len(home.versions("aseguradora", "2008Q4"))

    def short_of_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000))

    before = whole(home)
    assert forked(lambda: closing(short_of_room)) == 1
    assert forked(lambda: closing(lambda: setattr(register, "_move_into_place", lambda *_: die()))) == -signal.SIGKILL
    assert (whole(home), count()) == (before, 1)
    assert (
        forked(lambda: closing(lambda: setattr(register, "rewrite", lambda *_: die() if count() == 2 else None)))
        == -signal.SIGKILL
    )
    assert count() == 2

    (feed / "cierre.yaml").write_bytes((feed / "cierre.yaml").read_bytes() + b"# again\n")
    racers = [os.fork() or os._exit(forked(closing)) for _ in range(2)]
    assert [os.waitpid(child, 0)[1] for child in racers] == [0, 0]
    assert count() == 3
    assert whole(home).items() >= before.items()
    assert home.latest("aseguradora", str(Period(2008, 4))).link == home.record.entries[-1].link


if __name__ == "__main__":
    scenario, folder, *rest = sys.argv[1:]
    if scenario == "real":
        real_closes(Home(Path(folder)), Path(rest[0]))
    else:
        at_every_moment(Path(folder), *{"kill": (die, -signal.SIGKILL), "full": (fill, errno.ENOSPC)}[scenario])
