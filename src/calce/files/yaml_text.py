"""YAML as people type it: with tabs, with full-width signs, and with thousands separators between brackets."""

import re
from collections.abc import Iterator

import yaml

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.core.names import shown

_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: " ", 0x2212: "-", 0x3001: ","}
# Quoted words are kept as they are.
_QUOTED = re.compile(r"""(?<![^\s\[{,])("[^"\n]{0,500}"|'[^'\n]{0,500}')""")
_FENCE = re.compile(r"^```\w*$", re.M)
# A word processor's dash, where it starts an item or a number, or lies in a formula. A name keeps its own.
_DASH = re.compile(r"(^[- ]*|[:,\[] *)[–—](?=[ 0-9.])", re.M)
_FORMULA = re.compile(r"^(?=.*[–—])[^:\n]*:.*[*_].*", re.M)
_TAB_WIDTHS = (2, 4, 8)
_HEAD, _TAIL = re.compile(r"[-+($ ]*[0-9][0-9.]*"), re.compile(r"[0-9][0-9.]* ?[%)]?")
_THOUSANDS = re.compile(r"[-+($ ]*[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?\)?")


def tidied(text: str) -> str:
    """Without what a chat, a word processor or another keyboard has added. Every line keeps its number."""
    text = _DASH.sub(r"\1-", _narrowed(_FENCE.sub("", text)))
    return _FORMULA.sub(lambda line: re.sub(" [–—] ", " - ", line[0]), text)


def _narrowed(text: str) -> str:
    """Full-width digits, letters and signs as their usual selves. Such a colon brings its own space."""
    if text.translate(_NARROW) == text:
        return text
    pieces = _QUOTED.split(text)
    return "".join(
        piece
        if place % 2 and any(map(str.isalpha, piece))
        else re.sub(r"：(?![\s\\/])", ": ", piece).translate(_NARROW)
        for place, piece in enumerate(pieces)
    )


def without_tabs(text: str) -> Iterator[str]:
    """The text as editors of each usual tab width show it."""
    lines = [re.findall(r"([- \t]*)(.*)", line)[0] for line in text.split("\n")]
    for width in _TAB_WIDTHS:
        yield "\n".join(start.expandtabs(width) + rest.replace("\t", " ") for start, rest in lines)


def join_numbers(node: yaml.Node, label: str, lists: bool = True) -> None:
    """Between braces or brackets YAML ends a value at a comma, and would take 45,000 for 45. Put such numbers back."""
    if isinstance(node, yaml.MappingNode):
        node.value = _pairs(node.value) if node.flow_style else node.value
        for _, value in node.value:
            join_numbers(value, label, lists)
    elif isinstance(node, yaml.SequenceNode):
        node.value = _items(node.value, label) if node.flow_style and lists else node.value
        for item in node.value:
            join_numbers(item, label, lists)


def _pairs(pairs: list[tuple[yaml.Node, yaml.Node]]) -> list[tuple[yaml.Node, yaml.Node]]:
    """The rest of a number looks like a key with no value, which can mean nothing else."""
    kept: list[tuple[yaml.Node, yaml.Node]] = []
    for key, value in pairs:
        if kept and _is_absent(value) and _continues(kept[-1][1], key):
            kept[-1] = kept[-1][0], _joined([kept[-1][1], key])
        elif kept and _is_absent(kept[-1][1]) and _continues(kept[-1][0], key):
            kept[-1] = _joined([kept[-1][0], key]), value
        else:
            kept.append((key, value))
    return kept


def _items(items: list[yaml.Node], label: str) -> list[yaml.Node]:
    """[1,500] may be one number or two. It is one only where its parts could not stand alone."""
    runs: list[list[yaml.Node]] = []
    for item in items:
        if runs and _continues(runs[-1][-1], item):
            runs[-1].append(item)
        else:
            runs.append([item])
    kept: list[yaml.Node] = []
    for run in runs:
        if len(run) == 1:
            kept += run
            continue
        whole, padded = _joined(run), [bool(re.match("0[0-9]", part.value)) for part in run]
        if _THOUSANDS.fullmatch(whole.value) and (all(padded[1:]) or "$" in whole.value):
            kept.append(whole)
        elif _THOUSANDS.fullmatch(whole.value) or (any(padded[1:]) and not padded[0]) or _is_decimal(run):
            row = whole.start_mark.line + 1
            raise refusal(Message("ajustes.coma_ambigua"), file=label, row=row, value=shown(whole.value))
        else:
            kept += run
    return kept


def _is_decimal(run: list[yaml.Node]) -> bool:
    return len(run) == 2 and "%" in run[1].value


def _is_absent(node: yaml.Node) -> bool:
    return isinstance(node, yaml.ScalarNode) and not node.style and not node.value


def _continues(first: yaml.Node, second: yaml.Node) -> bool:
    """Whether two bare figures have only a comma between them."""
    if not all(isinstance(node, yaml.ScalarNode) and not node.style for node in (first, second)):
        return False
    touching = second.start_mark.index == first.end_mark.index + 1
    return bool(touching and _HEAD.fullmatch(first.value.rpartition(",")[2]) and _TAIL.fullmatch(second.value))


def _joined(parts: list[yaml.Node]) -> yaml.Node:
    text = ",".join(part.value for part in parts)
    return yaml.ScalarNode("tag:yaml.org,2002:str", text, parts[0].start_mark, parts[-1].end_mark)
