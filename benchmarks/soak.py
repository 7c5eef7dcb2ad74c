"""Kill publications, signatures and backups at random moments, and see that the history survives every one.

    python benchmarks/soak.py [--kills 1000] [--seed 1]

Each command is a fork that gets SIGKILL at a random part of the time that such a command last took; one that ends
sooner is no kill. The closes are the smallest that can be published, so that the kills fall on the store.
"""

import argparse
import os
import random
import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from functools import partial
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from audit.efirma import issue
from calce.audit.backup import back_up
from calce.audit.certificates import Certificate, Signer
from calce.audit.roles import Role
from calce.audit.signing import sign
from calce.audit.verify import verify
from calce.store.home import Home
from calce.store.lock import writing
from calce.store.record import REGISTER
from store.small import finish, open_small

KILLS_A_HOME = 20


def silent(_):
    pass


def publish(root, number, begin):
    with writing(home := Home(root / "home"), silent):
        work = open_small(home, number)
        begin()
        finish(work, "soak", restate=True)
        work.discard()


def signature(signer, root, number, begin):
    begin()
    with writing(home := Home(root / "home"), silent):
        sign(home, home.current()[-1], Role.preparer, *((None, None, signer) if number % 2 else (f"n{number}", None)))


def backup(root, _, begin):
    begin()
    back_up(Home(root / "home"), Home(root / "backup"), silent)


def run(command, kill_after=None):
    """The seconds that `command` took from when it began, or None if it was killed."""
    heard, say = os.pipe()
    if (child := os.fork()) == 0:
        try:
            command(partial(os.write, say, b"."))
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    os.close(say)
    os.read(heard, 1)
    os.close(heard)
    began = time.perf_counter()
    if kill_after is not None:
        time.sleep(kill_after)
        os.kill(child, signal.SIGKILL)
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert code in (0, -signal.SIGKILL), "a command failed"
    return None if code else time.perf_counter() - began


def intact(folder, acknowledged):
    """The lines of its register, which must begin with those that were there before."""
    if not (folder / REGISTER).exists():
        assert not acknowledged
        return []
    assert (faults := verify(Home(folder)).faults) == [], faults
    lines = [line.sha256 for line in Home(folder).record.lines]
    assert lines[: len(acknowledged)] == acknowledged
    return lines


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    asked = parser.parse_args()
    holder = issue("FIRMANTE DE PRUEBA", issue("AUTORIDAD DE PRUEBA"))
    signer = Signer(Certificate(holder.certificate), holder.key)
    commands = {"publication": publish, "signature": partial(signature, signer), "backup": backup}
    dice, numbers, kills, landed = random.Random(asked.seed), count(1), Counter(), Counter()
    while kills.total() < asked.kills:
        with tempfile.TemporaryDirectory() as folder:
            root, until = Path(folder), min(asked.kills, kills.total() + KILLS_A_HOME)
            took = {name: run(partial(command, root, next(numbers))) for name, command in commands.items()}
            known = {name: intact(root / name, []) for name in ("home", "backup")}
            while kills.total() < until:
                name = dice.choice(list(commands))
                killed = run(partial(commands[name], root, next(numbers)), dice.uniform(0, took[name])) is None
                now = {place: intact(root / place, lines) for place, lines in known.items()}
                kills[name] += killed
                landed[name] += killed and now != known
                name = dice.choice(list(commands))
                took[name] = run(partial(commands[name], root, number := next(numbers)))
                known = {place: intact(root / place, lines) for place, lines in now.items()}
                if name == "backup":
                    assert known["backup"] == known["home"]
                elif name == "publication" or number % 2 == 0:
                    assert len(known["home"]) > len(now["home"])
    for name in commands:
        print(f"{name}: {kills[name]} kills, {landed[name]} of them after it had taken effect")
    print("After each one, verify passed, nothing was lost, and the next command worked.")


if __name__ == "__main__":
    main()
