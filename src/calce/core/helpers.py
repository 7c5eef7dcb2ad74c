"""Helper processes, for work in Python that a thread could not do beside this one's.

A helper is only ever a short cut. Whatever it leaves undone or fails at is done again in this process, which so raises
any fault itself. A helper ends when its standard input closes.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any, Generic

from calce.core.mapper import Result, Task
from calce.core.memory import collect_late, is_capped, share_one_allocator


class Helper:
    """It takes its jobs in turn."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            cwd=Path(sys.executable).parent,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            pipesize=1 << 20,
        )
        self.turns = ThreadPoolExecutor(1)

    def tell(self, *request: object) -> None:
        """A task, after its function unless that is the last one's."""
        assert self.process.stdin
        self.process.stdin.write(pickle.dumps(request, protocol=5))
        self.process.stdin.flush()

    def answer(self) -> list[Any]:
        """The result, or nothing if the function raised."""
        assert self.process.stdout
        return list(pickle.load(self.process.stdout))

    def stop(self) -> None:
        self.process.kill()
        self.turns.shutdown()
        with suppress(OSError), self.process:
            pass


class Job(Generic[Task, Result]):
    """`function` of each of `tasks`. The `helpers` start on it at once, from the last task."""

    def __init__(self, function: Callable[[Task], Result], tasks: Sequence[Task], helpers: Sequence[Helper]) -> None:
        self._function, self._tasks = function, tasks
        self._left, self._done = deque(range(len(tasks))), dict[int, Result]()
        self._helping: list[Future[None]] = []
        for helper in helpers:
            with suppress(RuntimeError):  # it has been stopped meanwhile
                self._helping.append(helper.turns.submit(self._hand_to, helper))

    def shared(self) -> Iterator[Result]:
        """The results in order, with this process working from the first task."""
        done = 0
        try:
            while _taken(self._left.popleft) is not None:
                yield self._function(self._tasks[done])
                done += 1
        finally:
            self.cancel()
        yield from self.awaited(done)

    def awaited(self, start: int = 0) -> Iterator[Result]:
        wait([helping for helping in self._helping if not helping.cancelled()])
        for place in range(start, len(self._tasks)):
            yield self._done.pop(place) if place in self._done else self._function(self._tasks[place])

    def cancel(self) -> None:
        self._left.clear()
        for helping in self._helping:
            helping.cancel()

    def _hand_to(self, helper: Helper) -> None:
        function = [self._function]
        try:
            while (place := _taken(self._left.pop)) is not None:
                helper.tell(*function, self._tasks[place])
                if not (answer := helper.answer()):
                    return
                self._done[place], function = answer[0], []
        except BaseException:
            helper.process.kill()  # an answer left unread would be taken for the next task's
            raise


def _taken(pop: Callable[[], int]) -> int | None:
    try:
        return pop()
    except IndexError:
        return None


# By the process that started them, since a fork must not speak to its parent's.
_started: dict[int, list[Helper]] = {}
_starting = threading.Lock()


def helpers(wanted: int = 0) -> list[Helper]:
    """Those that run, once as many as `wanted` have been started: one a spare core at most, and none under a cap."""
    with _starting:
        own = _started[os.getpid()] = [each for each in _started.get(os.getpid(), ()) if each.process.poll() is None]
        with suppress(OSError):
            while len(own) < min(wanted, (os.cpu_count() or 1) - 1) and not is_capped():
                own.append(Helper())
        return list(own)


def stop_helpers() -> None:
    for helper in _started.pop(os.getpid(), ()):
        helper.stop()


def _serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    share_one_allocator()
    collect_late()
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        *given, task = pickle.load(sys.stdin.buffer)
        if given:
            (function,) = given
        try:
            answer = [function(task)]
        except Exception:
            answer = []
        pickle.dump(answer, answers, protocol=5)
        answers.flush()


if __name__ == "__main__":
    _serve()
else:
    atexit.register(stop_helpers)
