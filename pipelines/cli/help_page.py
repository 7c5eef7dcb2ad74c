"""The help of a command, in the current language."""

import re
import shutil
import textwrap
from collections.abc import Iterator, Sequence
from datetime import datetime
from enum import Enum
from pathlib import Path

from typer._click import Command
from typer.core import TyperArgument, TyperGroup, TyperOption

from calce.core.language import LANGUAGES
from calce.core.messages import Message
from calce.pipelines.cli.shell import say

HELP, LANG = "--help", "--lang"

Parameter = TyperOption | TyperArgument
Section = tuple[Message, list[tuple[str, str]]]

_AUDIENCES = {
    Message("consola.grupo_inicio"): ("demo", "init"),
    Message("consola.grupo_actuarios"): (
        "check",
        "close",
        "report",
        "statements",
        "reconcile",
        "stress",
        "experience",
        "forecast",
        "price",
        "descalce",
        "imss",
    ),
    Message("consola.grupo_auditores"): ("history", "explain", "diff", "lineage", "verify", "sign", "export"),
    Message("consola.grupo_ingenieros"): ("extract", "sql", "ui", "backup", "repair"),
}
# A word of a metavar that is not here, such as PERIODO, is the same in both languages.
_PLACEHOLDERS = {
    "ADDRESS": Message("consola.marca_direccion"),
    "AMOUNT": Message("consola.marca_monto"),
    "CHANGE": Message("consola.marca_cambio"),
    "DATE": Message("consola.marca_fecha"),
    "DEST": Message("custodia.marca_destino"),
    "DIR": Message("consola.marca_carpeta"),
    "FEED": Message("consola.marca_entrega"),
    "FILE": Message("consola.marca_archivo"),
    "NAME": Message("consola.marca_nombre"),
    "PATH": Message("consola.marca_ruta"),
    "QUERY": Message("consola.marca_consulta"),
    "RATE": Message("consola.marca_tasa"),
    "SHARE": Message("consola.marca_proporcion"),
    "SOURCE": Message("consola.marca_origen"),
    "TEXT": Message("consola.marca_texto"),
    "VALUE": Message("consola.marca_valor"),
}
_BY_TYPE: dict[object, str] = {int: "N", float: "N", datetime: "DATE", Path: "PATH"}
_WIDEST, _NARROWEST_TEXT = 120, 30


def show(command: Command, path: str) -> None:
    width = max(_NARROWEST_TEXT, min(shutil.get_terminal_size().columns, _WIDEST))
    sections = [(title, rows) for title, rows in (*_commands(command), *_parameters(command)) if rows]
    indent = 4 + max(len(name) for _, rows in sections for name, _ in rows)
    say(usage(command, path), "bold")
    for paragraph in _worded(command.help).split("\n\n"):
        say(f"\n{textwrap.fill(paragraph, width)}")
    for title, rows in sections:
        say(f"\n{title}:", "bold")
        for name, text in rows:
            lines = textwrap.wrap(text, max(_NARROWEST_TEXT, width - indent), break_on_hyphens=False)
            say((f"  {name}".ljust(indent) + f"\n{' ' * indent}".join(lines)).rstrip())


def usage(command: Command, path: str) -> str:
    if isinstance(command, TyperGroup):
        return str(Message("consola.uso_de_grupo", orden=path))
    arguments = [placeholder(each) for each in parameters(command) if isinstance(each, TyperArgument)]
    return str(Message("consola.uso", orden=" ".join([path, *arguments])))


def parameters(command: Command) -> list[Parameter]:
    return [each for each in command.params if isinstance(each, Parameter) and not each.hidden]


def placeholder(parameter: Parameter) -> str:
    """What stands for its value."""
    name = parameter.metavar
    if name is None and isinstance(parameter, TyperArgument):
        name = parameter.name.upper() + ("" if parameter.nargs == 1 else "...")
        name = name if parameter.required else f"[{name}]"
    elif name is None:
        name = "|".join(choices(parameter)) or _BY_TYPE.get(parameter.type_descriptor.annotation, "TEXT")
    return re.sub("[A-Z]+", lambda word: str(_PLACEHOLDERS.get(word[0], word[0])), name)


def choices(parameter: Parameter) -> list[str]:
    return [_plain(choice) for choice in parameter.type_descriptor.choices or ()]


def is_path(parameter: Parameter) -> bool:
    return parameter.type_descriptor.annotation in (Path, list[Path])


def limits(parameter: Parameter) -> Message | None:
    low, high = parameter.min, parameter.max
    if low is None:
        return None if high is None else Message("consola.hasta", maximo=high)
    return Message("consola.desde", minimo=low) if high is None else Message("consola.entre", minimo=low, maximo=high)


def _commands(command: Command) -> Iterator[Section]:
    left = dict(command.commands) if isinstance(command, TyperGroup) else {}

    def rows(names: Sequence[str]) -> list[tuple[str, str]]:
        return [(name, _worded(left.pop(name).help).partition("\n\n")[0]) for name in names if name in left]

    for audience, names in _AUDIENCES.items():
        yield audience, rows(names)
    yield Message("consola.comandos"), rows(list(left))


def _parameters(command: Command) -> Iterator[Section]:
    every = parameters(command)
    arguments = [(placeholder(each), _described(each)) for each in every if isinstance(each, TyperArgument)]
    yield Message("consola.argumentos"), arguments
    panels: dict[str | None, list[tuple[str, str]]] = {}
    for option in (each for each in every if isinstance(each, TyperOption)):
        name = ", ".join([*option.opts, *option.secondary_opts]) + ("" if option.is_flag else f" {placeholder(option)}")
        panels.setdefault(option.rich_help_panel, []).append((name, _described(option)))
    yield from ((Message.from_json(title), rows) for title, rows in panels.items() if title)
    everywhere = [
        (f"{LANG} {'|'.join(LANGUAGES)}", str(Message("consola.ayuda_lang"))),
        (HELP, str(Message("consola.ayuda_help"))),
    ]
    yield Message("consola.opciones"), [*panels.get(None, []), *everywhere]


def _described(parameter: Parameter) -> str:
    default = parameter.default
    has_default = parameter.show_default and default is not None and not isinstance(default, bool)
    notes = [
        Message("consola.obligatorio") if parameter.required else None,
        limits(parameter),
        Message("consola.por_omision", valor=_plain(default)) if has_default else None,
        Message("consola.variable", nombre=parameter.envvar) if parameter.envvar else None,
    ]
    remarks = "; ".join(str(note) for note in notes if note)
    return f"{_worded(parameter.help)} [{remarks}]" if remarks else _worded(parameter.help)


def _plain(value: object) -> str:
    return str(value.value if isinstance(value, Enum) else value)


def _worded(helped: str | None) -> str:
    return str(Message.from_json(helped)) if helped else ""
