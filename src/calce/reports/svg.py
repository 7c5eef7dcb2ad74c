"""A drawing surface and a value axis for the charts. Text is escaped here, once."""

import math
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

from markupsafe import Markup, escape

from calce.reports.formats import MINUS, NUMERIC
from calce.reports.model import Format

PALETTE = ("#17395f", "#1f9296", "#dd9a33", "#8a5ea8", "#7f8fa0", "#bb4a41", "#6f9c3f", "#5b9bd5", "#8c6b4a")
RISE, FALL, LEVEL = PALETTE[1], PALETTE[5], PALETTE[0]
LETTER = 6.1  # the width allowed to a character of a label
LINE = 13
_MONEY_UNITS = ((1e6, "Millones de pesos"), (1e3, "Miles de pesos"), (1, "Pesos"))


def colour(place: int) -> str:
    return PALETTE[place % len(PALETTE)]


def wrapped(text: str, room: float, lines: int = 2) -> list[str]:
    return textwrap.wrap(text, max(4, int(room / LETTER)), max_lines=lines, placeholder="…") or [""]


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self._parts: list[Markup] = []

    def add(self, tag: str, text: str = "", tip: str = "", **attributes: str | float) -> None:
        """`kind` stands for the attribute `class`, and `_` in a name for `-`."""
        names = ("class" if name == "kind" else name.replace("_", "-") for name in attributes)
        values = (escape(value) if isinstance(value, str) else f"{value:.1f}" for value in attributes.values())
        pairs = "".join(f' {name}="{value}"' for name, value in zip(names, values, strict=True))
        inside = f"<title>{escape(tip)}</title>" if tip else ""
        self._parts.append(Markup(f"<{tag}{pairs}>{escape(text)}{inside}</{tag}>"))

    def line(self, x1: float, y1: float, x2: float, y2: float, kind: str) -> None:
        self.add("line", x1=x1, y1=y1, x2=x2, y2=y2, kind=kind)

    def box(self, x1: float, y1: float, x2: float, y2: float, fill: str, tip: str = "") -> None:
        self.add("rect", tip=tip, x=min(x1, x2), y=min(y1, y2), width=abs(x2 - x1), height=abs(y2 - y1), fill=fill)

    def text(self, x: float, y: float, lines: str | list[str], anchor: str = "middle", kind: str = "label") -> None:
        """Lines of text, centred on `y`."""
        lines = [lines] if isinstance(lines, str) else lines
        for place, line in enumerate(lines):
            down = y + 4 + LINE * (place - (len(lines) - 1) / 2)
            self.add("text", line, x=x, y=down, text_anchor=anchor, kind=kind)

    def svg(self, title: str) -> Markup:
        opening = Markup('<svg viewBox="0 0 {:.0f} {:.0f}" role="img" aria-label="{}">')
        return opening.format(self.width, self.height, title) + Markup("").join(self._parts) + Markup("</svg>")


@dataclass(frozen=True)
class Axis:
    """Round ticks that span some values, with their labels in `unit`."""

    ticks: list[float]
    labels: list[str]
    unit: str

    @classmethod
    def over(cls, values: Iterable[float], style: Format, count: int = 5) -> "Axis":
        known = list(values)
        low, high = min(known), max(known)
        if low == high:
            low, high = min(low, 0), max(high, 0) or float(low == 0)
        size = 10.0 ** math.floor(math.log10((high - low) / count))
        step = next(size * factor for factor in (1, 2, 5, 10, 20) if size * factor * (count + 1) >= high - low)
        step = max(step, 1) if style is Format.INTEGER else step
        ticks = [step * place for place in range(math.floor(low / step), math.ceil(high / step) + 1)]
        divisor, unit, sign = 1.0, "", ""
        if style in (Format.MONEY, Format.PESOS):
            largest = max(abs(low), abs(high), 2)
            divisor, unit = next(pair for pair in _MONEY_UNITS if largest >= 2 * pair[0])
        elif style in NUMERIC and NUMERIC[style].percent:
            divisor, sign = 0.01, "%"
        decimals = max(0, -math.floor(math.log10(step / divisor) + 1e-9))
        return cls(ticks, [f"{tick / divisor:,.{decimals}f}{sign}".replace("-", MINUS) for tick in ticks], unit)

    def place(self, value: float, start: float, end: float) -> float:
        return start + (end - start) * (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
