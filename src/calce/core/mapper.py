"""Where chunks of work run."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Protocol, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")
Other = TypeVar("Other")


class Mapper(Protocol):
    """Runs `function` on every task, anywhere, and returns the results in the order of the tasks."""

    def __call__(self, function: Callable[[Task], Result], tasks: Sequence[Task], /) -> Iterable[Result]: ...


@dataclass(frozen=True)
class Threads:
    """The default `Mapper`: threads of this process, one a core unless `count` is given."""

    count: int | None = None

    def __call__(self, function: Callable[[Task], Result], tasks: Sequence[Task], /) -> list[Result]:
        if len(tasks) == 1:
            return inline(function, tasks)
        with ThreadPoolExecutor(self.count or os.cpu_count()) as pool:
            return list(pool.map(function, tasks))


def inline(function: Callable[[Task], Result], tasks: Sequence[Task], /) -> list[Result]:
    """The `Mapper` for work too small to be worth a thread."""
    return [*map(function, tasks)]


LOCAL = Threads()


def together(first: Callable[[], Result], second: Callable[[], Other]) -> tuple[Result, Other]:
    """Two pieces of work side by side. A fault of the `first` comes before one of the `second`."""
    with ThreadPoolExecutor(1) as pool:
        later = pool.submit(second)
        return first(), later.result()
