"""The working behind one policy's or one employee's figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from calce.core.messages import Message
from calce.reports.model import Fact, Table


@dataclass(frozen=True)
class Statement:
    """Facts' labels, tables' titles and columns' labels are the keys of `--json`, so they are snake_case."""

    title: Message
    facts: Sequence[Fact]
    tables: Sequence[Table]
    notes: Sequence[Message] = ()
