"""A `Mapper` that runs its tasks on Dask distributed.

Tasks are pure and their results are taken in order, so a task that is run again after its worker dies changes nothing.
"""

import pickle
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any, TypeVar
from uuid import uuid4

from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.store.files import code_hash

Task = TypeVar("Task")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Cluster:
    """`patience` is the seconds to wait for the scheduler to answer, and for a worker when there is none."""

    address: str
    patience: float = 30.0

    def __call__(self, function: Callable[[Task], Result], tasks: Sequence[Task], /) -> list[Result]:
        try:
            import distributed
        except ImportError:
            raise CalceError(Message("marcha.dask_sin_instalar")) from None
        try:
            client = distributed.Client(self.address, timeout=self.patience, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError):
            raise CalceError(Message("marcha.dask_no_responde", direccion=self.address)) from None
        with client:
            try:
                self._require_workers(client)
                self._require_same_code(client)
                futures = _submit(client, function, tasks)
                while not all(future.done() for future in futures):
                    time.sleep(0.05)
                    self._require_workers(client)
                return [pickle.loads(result) for result in client.gather(futures)]
            except distributed.KilledWorker:
                raise CalceError(Message("marcha.dask_tarea_mortal", direccion=self.address)) from None
            except (OSError, distributed.CancelledError, distributed.client.ClosedClientError):
                raise CalceError(Message("marcha.dask_perdido", direccion=self.address)) from None

    def _require_workers(self, client: Any) -> None:
        deadline = time.monotonic() + self.patience
        while not client.nthreads():
            if time.monotonic() > deadline:
                raise CalceError(Message("marcha.dask_sin_nodos", direccion=self.address))
            time.sleep(0.2)

    def _require_same_code(self, client: Any) -> None:
        try:
            client.run_on_scheduler(_build)
        except ImportError:
            raise CalceError(Message("marcha.dask_sin_calce", direccion=self.address)) from None
        # A worker that has just died answers with an OSError, and takes no task.
        answers = client.run(_build, on_error="return")
        others = [worker for worker, build in answers.items() if build != _build() and not isinstance(build, OSError)]
        if others:
            raise CalceError(Message("marcha.dask_otro_codigo", nodos=others))


def _submit(client: Any, function: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Any]:
    """Everything travels as bytes, which Dask neither searches nor prints in its logs."""
    name = f"calce-{uuid4().hex}"
    with warnings.catch_warnings():
        # Dask advises scattering large inputs, but what is scattered is lost with the worker that holds it.
        warnings.filterwarnings("ignore", "Sending large graph")
        shared = client.submit(bytes, pickle.dumps(function), key=f"funcion-{name}")
        return [
            client.submit(_run, _build(), shared, pickle.dumps(task), key=(name, index))
            for index, task in enumerate(tasks)
        ]


def _build() -> tuple[str, ...]:
    """What must be alike for two machines to give the same figures."""
    return code_hash(), *map(version, ("numba", "numpy", "scipy"))


def _run(build: tuple[str, ...], function: bytes, task: bytes) -> bytes:
    if tuple(build) != _build():  # a worker may join after the others were checked
        raise CalceError(Message("marcha.dask_nodo_nuevo"))
    return pickle.dumps(pickle.loads(function)(pickle.loads(task)))
