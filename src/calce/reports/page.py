"""A document as one HTML page, with no script and nothing to fetch."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from string import ascii_uppercase

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from calce.reports import charts
from calce.reports.formats import MINUS, growth, is_numeric, resolved, written
from calce.reports.model import Block, Cell, Chart, Document, Fact, Format, Letter, Logo, Table, Text

_TEMPLATES = Path(__file__).parent / "templates"


@dataclass(frozen=True)
class Plate:
    chart: Chart
    drawing: charts.Drawing
    wide: bool


def render(document: Document) -> str:
    content, handover = document.content, document.content.handover
    return (
        _environment()
        .get_template("page.html")
        .render(
            document=document,
            content=content,
            handover=handover,
            body=[section for section in content.sections if not section.annex],
            annexes=list(
                zip(ascii_uppercase, (section for section in content.sections if section.annex), strict=False)
            ),
            closing="Dictamen actuarial" if handover and handover.statement else "Firmas",
            footer=_in_css(document.reference),
            firm=_in_css(handover.firm if handover else ""),
        )
    )


def render_letter(letter: Letter) -> str:
    return _environment().get_template("letter.html").render(letter=letter)


def _in_css(text: str) -> Markup:
    """Inside a style sheet only escapes are safe: they can end neither the string nor the element."""
    return Markup("".join(letter if letter.isalnum() else f"\\{ord(letter):06x} " for letter in text))


@lru_cache(maxsize=1)
def _embedded(logo: Logo) -> Markup:
    return Markup(f"data:image/png;base64,{b64encode(logo.png).decode()}")


def _panels(table: Table) -> list[range]:
    """The places of the rows of each panel."""
    height = -(-len(table.rows) // table.panels) or 1
    return [range(top, min(top + height, len(table.rows))) for top in range(0, len(table.rows), height)]


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(arranged=_arranged, cell=_cell, headline=_headline, moved=_moved, numeric=is_numeric)
    environment.globals.update(embedded=_embedded, panels=_panels)
    environment.tests.update(
        table=lambda block: isinstance(block, Table), paragraph=lambda block: isinstance(block, Text)
    )
    return environment


def _arranged(blocks: Sequence[Block]) -> list[Table | Text | list[Plate]]:
    """The blocks, with the charts drawn and set in rows."""
    arranged: list[Table | Text | list[Plate]] = []
    for _, run in groupby(blocks, lambda block: isinstance(block, Chart) and not block.wide):
        waiting = list(run)
        while waiting:
            block = waiting.pop(0)
            if not isinstance(block, Chart):
                arranged.append(block)
                continue
            partner = waiting.pop(0) if waiting and not block.wide else None
            row = [block, partner] if isinstance(partner, Chart) else [block]
            width = charts.HALF if partner else charts.WIDE
            arranged.append([Plate(chart, charts.draw(chart, width), partner is None) for chart in row])
    return arranged


def _cell(cell: Cell, style: Format) -> tuple[str, str]:
    """A cell's text and its class."""
    value, style = resolved(cell, style)
    text = written(cell, style)
    if not is_numeric(style):
        return text, "code" if style is Format.CODE else ""
    if isinstance(value, str):
        return text, "number words"
    return text.replace("-", MINUS), "number nil" if value == 0 else "number"


def _headline(fact: Fact) -> str:
    if fact.format not in (Format.MONEY, Format.PESOS) or fact.value is None or isinstance(fact.value, str):
        return written(fact.value, fact.format)
    amount = written(fact.value, Format.PESOS)
    return f"{MINUS}${amount[1:]}" if amount.startswith("-") else f"${amount}"


def _moved(fact: Fact) -> str:
    if fact.before is None or fact.value is None:
        return ""
    now = float(str(fact.value))
    if now == fact.before:
        return "Sin cambio"
    amount, share = _headline(Fact("", abs(now - fact.before), fact.format)), growth(now, fact.before)
    relative = f" ({abs(share):,.1%})" if share and fact.format not in (Format.RATE, Format.SHARE) else ""
    return f"{'▲' if now > fact.before else '▼'} {amount}{relative}"
