"""YAML files, checked against a pydantic model, with the line of each fault."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any, TypeVar, get_args

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from calce.core.errors import InputRefused, Problem, refusal, system_cause
from calce.core.messages import Message
from calce.core.names import did_you_mean, fold, listed, nearest, shown
from calce.files import encoding, limits, yaml_text
from calce.files.validation_errors import cause_of

Model = TypeVar("Model", bound=BaseModel)

_TRUTHS = {"true": True, "yes": True, "si": True, "verdadero": True, "false": False, "no": False, "falso": False}
_NUMBER = re.compile(r"[-+]?(0|[1-9][0-9_]{0,30}|(?=\.[0-9]))(\.[0-9]*)?([eE][-+]?[0-9]{1,2})?")
_MERGE = "<<"
# PyYAML tells its faults apart only by their English words.
_SYNTAX = {
    "cannot start any token": Message("ajustes.yaml_caracter_inicial"),
    "mapping values are not allowed": Message("ajustes.yaml_sobran_dos_puntos"),
    "could not find expected ':'": Message("ajustes.yaml_faltan_dos_puntos"),
    "unexpected end of stream": Message("ajustes.yaml_comillas_sin_cerrar"),
    "expected ',' or": Message("ajustes.yaml_corchete_sin_cerrar"),
    "expected <block end>": Message("ajustes.yaml_sangria"),
    "escape": Message("ajustes.yaml_diagonal_inversa"),
    "undefined alias": Message("ajustes.yaml_alias_sin_ancla"),
    "another document": Message("ajustes.yaml_varios_documentos"),
}


def read_document(
    path: Path,
    model: type[Model],
    label: str | None = None,
    only: Collection[str] = (),
    context: object = None,
    as_before: bool = False,
) -> Model:
    """Read `path` as `model`. Messages call the file `label`. With `only`, other top-level keys are ignored.

    `as_before` stands for `lectura: {criterio: anterior}`.
    """
    label = label or str(path)
    text = _text(path, label)
    readings: list[Model] = []
    faults: list[InputRefused] = []
    for root in _roots(text if as_before else yaml_text.tidied(text), label):
        try:
            yaml_text.join_numbers(root, label, lists=not (as_before or only))
            readings.append(_validated(root, model, label, only, context))
        except InputRefused as fault:
            faults.append(fault)
    if len(readings) > 1:
        row = next(row for row, line in enumerate(text.split("\n"), 1) if "\t" in line)
        raise refusal(Message("ajustes.sangria_mezclada"), file=label, row=row)
    if not readings:
        raise min(faults, key=lambda fault: len(fault.problems))
    return readings[0]


def _validated(root: yaml.Node, model: type[Model], label: str, only: Collection[str], context: object) -> Model:
    for last_try in (False, True):
        content = _value(root, label)
        if only:
            content = {key: value for key, value in content.items() if key in only or _is_typo(key, only, content)}
        try:
            return model.model_validate(content, context=context)
        except ValidationError as error:
            errors = error.errors()
        if last_try or not [details for details in errors if _respell(details, root)]:
            break
    raise InputRefused(list(dict.fromkeys(_problem(details, root, model, label) for details in errors)))


def _respell(details: ErrorDetails, root: yaml.Node) -> bool:
    """Write a keyword as its choice is, where they differ only in case, accents or punctuation."""
    if details["type"] not in ("literal_error", "enum"):
        return False
    node = _locate(root, details["loc"])[2]
    if not isinstance(node, yaml.ScalarNode) or node.value != details["input"] or not fold(node.value):
        return False
    same = [word for word in re.findall(r"'([^']*)'", details["ctx"]["expected"]) if fold(word) == fold(node.value)]
    node.value = same[0] if len(same) == 1 else node.value
    return len(same) == 1


def _is_typo(key: object, known: Collection[str], content: Collection[object]) -> bool:
    return nearest(str(key), (name for name in known if name not in content), 0.85) is not None


def _text(path: Path, label: str) -> str:
    try:
        if not path.is_file():
            raise refusal(Message("archivo.no_existe"), file=label)
        if path.stat().st_size > limits.YAML_BYTES:
            raise refusal(Message("archivo.muy_grande", mb=limits.YAML_BYTES // limits.MEGABYTE), file=label)
        text = "".join(encoding.decoded(path, label, encoding.detect(path, label)))
    except OSError as error:
        raise refusal(Message("archivo.ilegible", causa=system_cause(error)), file=label) from None
    text = unicodedata.normalize("NFC", text)
    # Text pasted from a page or a mail brings no-break spaces, which YAML does not take for spaces.
    return re.sub(r"[ \t]+$", "", text.replace("\xa0", " ").replace("\u200b", "").rstrip("\x1a"), flags=re.M)


def _roots(text: str, label: str) -> list[yaml.MappingNode]:
    """YAML allows no tabs. They are read as spaces, which may give another document for each width."""
    try:
        return [_compose(text, label)]
    except InputRefused:
        if "\t" not in text:
            raise
    texts, roots = list(yaml_text.without_tabs(text)), {}
    for each in texts:
        with suppress(InputRefused):
            root = _compose(each, label)
            roots[yaml.serialize(root)] = root
    return list(roots.values()) or [_compose(texts[0], label)]


def _compose(text: str, label: str) -> yaml.MappingNode:
    try:
        _check_size(text, label)
        root = yaml.compose(text, Loader=yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        said = (cause for sign, cause in _SYNTAX.items() if sign in (error.problem or ""))
        cause = Message("ajustes.yaml_invalido", causa=next(said, Message("ajustes.yaml_linea_ilegible")))
        raise refusal(cause, file=label, row=mark.line + 1 if mark else None) from None
    except (yaml.YAMLError, ValueError, OverflowError):
        raise refusal(Message("ajustes.caracteres_no_admitidos"), file=label) from None
    if not isinstance(root, yaml.MappingNode):
        raise refusal(Message("ajustes.sin_claves"), file=label)
    return root


def _check_size(text: str, label: str) -> None:
    """Count nesting and values as they would be with every alias expanded, without expanding any."""
    anchored: dict[str | None, tuple[int, int]] = {}
    opened: list[tuple[str | None, int]] = []
    deepest = [0]
    values = 0
    for event in yaml.parse(text, Loader=yaml.SafeLoader):
        row = event.start_mark.line + 1 if event.start_mark else None
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, values))
            deepest.append(len(opened))
            values += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            (anchor, before), depth = opened.pop(), deepest.pop()
            anchored[anchor] = (values - before, depth - len(opened))
            deepest[-1] = max(deepest[-1], depth)
        elif isinstance(event, yaml.AliasEvent):
            if any(anchor == event.anchor for anchor, _ in opened):
                raise refusal(Message("ajustes.alias_circular"), file=label, row=row)
            size, height = anchored.get(event.anchor, (1, 0))
            values += size
            deepest[-1] = max(deepest[-1], len(opened) + height)
        elif isinstance(event, yaml.ScalarEvent):
            values += 1
        if deepest[-1] > limits.YAML_DEPTH:
            raise refusal(Message("ajustes.demasiados_niveles", limite=limits.YAML_DEPTH), file=label, row=row)
        if values > limits.YAML_VALUES:
            raise refusal(Message("ajustes.demasiados_valores", limite=limits.YAML_VALUES), file=label, row=row)


def _value(node: yaml.Node, label: str) -> Any:
    if isinstance(node, yaml.SequenceNode):
        return [_value(item, label) for item in node.value]
    if isinstance(node, yaml.ScalarNode):
        # An escape can spell half a character, which no file could later hold.
        return node.value.encode(errors="replace").decode() if node.style else _plain(node.value)
    merged: dict[object, object] = {}
    own: dict[object, object] = {}
    for key, item in node.value:
        row = key.start_mark.line + 1
        if not isinstance(key, yaml.ScalarNode):
            raise refusal(Message("ajustes.clave_no_es_nombre"), file=label, row=row)
        name, value = _value(key, label), _value(item, label)
        if name is None or isinstance(name, bool):
            name = key.value
        if name in own:
            raise refusal(Message("ajustes.clave_repetida"), file=label, row=row, column=shown(name))
        if name == _MERGE and isinstance(value, dict):
            merged |= value
        else:
            own[name] = value
    return merged | own


def _plain(text: str) -> object:
    """An unquoted value. YAML's own rules would read `010` as 8 and `1:30` as 90."""
    if text in ("", "~", "null", "Null", "NULL"):
        return None
    if text.isalpha() and fold(text) in _TRUTHS:
        return _TRUTHS[fold(text)]
    if number := _NUMBER.fullmatch(text):
        digits = text.replace("_", "")
        return float(digits) if number[2] or number[3] else int(digits)
    try:
        return date.fromisoformat(text) if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else text
    except ValueError:
        return text


def _problem(details: ErrorDetails, root: yaml.Node, model: type[BaseModel], label: str) -> Problem:
    kind, location, given = details["type"], details["loc"], details["input"]
    keys, row, _ = _locate(root, location)
    if kind == "missing":
        return Problem(cause_of(details), label, row, ".".join([*keys, str(location[-1])]))
    if kind == "extra_forbidden":
        known = list(dict.fromkeys(_keys_at(model, location[:-1])))
        cure = did_you_mean(str(location[-1]), known, 0.6)
        cure = cure or Message("ajustes.claves_admitidas", claves=listed(known, 30))
        return Problem(cause_of(details), label, row, ".".join(keys), cure=cure)
    value = None if given is None or isinstance(given, dict | list) else shown(given)
    return Problem(cause_of(details), label, row, ".".join(keys) or None, value)


def _locate(node: yaml.Node, location: Sequence[int | str]) -> tuple[list[str], int | None, yaml.Node]:
    """The keys of `location` that the document has, and the last one's line and value. The rest name unions."""
    keys, row = [], None
    for part in location:
        if isinstance(node, yaml.MappingNode):
            found = [(key, item) for key, item in node.value if key.value == str(part)]
        elif isinstance(node, yaml.SequenceNode) and isinstance(part, int):
            found = [(item, item) for item in node.value[part : part + 1]]
        else:
            break
        if found:
            key, node = found[0]
            keys.append(shown(part))
            row = key.start_mark.line + 1
    return keys, row, node


def _keys_at(annotation: object, location: Sequence[int | str]) -> Iterator[str]:
    """The keys that a model allows at `location`, looking through lists, maps and unions."""
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        for argument in get_args(annotation):
            yield from _keys_at(argument, location)
        return
    fields = {field.alias or name: field.annotation for name, field in annotation.model_fields.items()}
    for index, part in enumerate(location):
        if part in fields:
            yield from _keys_at(fields[str(part)], location[index + 1 :])
            return
    yield from fields
