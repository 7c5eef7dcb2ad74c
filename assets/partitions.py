"""A graph's partitions in Dagster: the periods that its home has, and no others."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Self

import dagster as dg
from sqlalchemy.exc import IntegrityError

from calce.core.periods import Period


class Periods(dg.DynamicPartitionsDefinition):
    """A run may ask for any of `possible`, whether or not the instance lists it yet."""

    _order: dict[str, int]

    @classmethod
    def of(cls, tipo: str, possible: Sequence[Period]) -> Self:
        made = cls(name=f"periodos_{tipo}")
        made._order = {str(period): place for place, period in enumerate(possible)}
        return made

    def has_partition_key(self, partition_key: str, *_: object, **__: object) -> bool:
        return partition_key in self._order

    def listed(self, instance: dg.DagsterInstance) -> list[str]:
        return [key for key in instance.get_dynamic_partitions(str(self.name)) if key in self._order]

    def include(self, instance: dg.DagsterInstance, keys: Iterable[str]) -> None:
        """Dagster lists them, and backfills them, as they were added. So those out of place are added again."""
        listed = self.listed(instance)
        wanted = sorted({*listed, *keys} & self._order.keys(), key=self._order.__getitem__)
        kept = sum(1 for count in range(1, len(listed) + 1) if listed[:count] == wanted[:count])
        self.exclude(instance, listed[kept:])
        if wanted[kept:]:
            with suppress(IntegrityError):  # a sensor and a run added one at once, and the next tick adds the rest
                instance.add_dynamic_partitions(str(self.name), wanted[kept:])

    def exclude(self, instance: dg.DagsterInstance, keys: Iterable[str]) -> None:
        for key in keys:
            instance.delete_dynamic_partition(str(self.name), key)
