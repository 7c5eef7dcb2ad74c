"""What differs between two versions."""

from calce.audit.diff import Changed, compare
from calce.audit.lookup import find
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.data_contracts import feed_tipo
from calce.pipelines.api.records.base import VersionId
from calce.pipelines.api.records.comparisons import Change, Comparison, RowChange, TableChange
from calce.pipelines.api.versions import identity
from calce.store.home import Home


def diff(
    home: Home, first: str | None, second: str | None, table: str | None, rows: int | None, tipo: str | None
) -> Comparison:
    before = after = find(home, first, tipo)
    if second is not None:
        after = find(home, second, feed_tipo(before.tipo))
    else:
        link = after.manifest.replaces or after.manifest.prior
        if link is None or feed_tipo(link.tipo) != feed_tipo(after.tipo):
            raise refusal(Message("orden.nada_que_comparar", version=after))
        before = find(home, f"{link.periodo}v{link.version}", link.tipo)
    found = compare(before, after, rows, table)
    return Comparison(
        antes=VersionId(*identity(before)),
        despues=VersionId(*identity(after)),
        resultados=_by_name(found.figures),
        parametros=_by_name(found.parameters),
        origen=_by_name(found.basis),
        archivos=_by_name(found.files),
        lineas=found.lines,
        tablas={
            each.table: TableChange(
                each.added,
                each.removed,
                each.changed,
                [RowChange(row.key, row.before, row.after) for row in each.rows],
                each.extended,
            )
            for each in found.tables
        },
        salidas=found.outputs,
    )


def _by_name(changes: list[Changed]) -> dict[str, Change]:
    return {change.name: Change(change.before, change.after) for change in changes}
