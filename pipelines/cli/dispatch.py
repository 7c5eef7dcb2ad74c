"""Finding the command and the language in the arguments, and wording a misuse of the command line.

Typer parses the options of the command that is found here. It prints nothing, because its own words are English.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from difflib import get_close_matches

import typer
from typer._click import Command
from typer._click.exceptions import BadOptionUsage, MissingParameter, NoSuchOption
from typer.core import TyperArgument, TyperGroup, TyperOption

from calce.core.errors import Problem
from calce.core.language import LANGUAGES, set_language
from calce.core.messages import Message
from calce.core.names import shown
from calce.pipelines.cli import help_page
from calce.pipelines.cli.help_page import HELP, LANG


class Misuse(Exception):
    """The command line itself is wrong. Exit code 2."""

    def __init__(self, problem: Problem, command: Command, path: str) -> None:
        super().__init__(problem)
        self.problem = problem
        self.usage = f"{help_page.usage(command, path)}\n{Message('consola.pida_ayuda', orden=path)}"


def dispatch(root: Command, arguments: Sequence[str]) -> None:
    """Run the command that `arguments` name, in the language that they ask for, which stays set."""
    command, path, own, languages, helps = _split(root, arguments)
    for lang in languages:
        if lang not in LANGUAGES:
            cause = Message("consola.opcion_invalida", opciones=LANGUAGES)
            raise Misuse(Problem(cause, column=LANG, value=lang and shown(lang)), command, path)
        set_language(lang)
    is_group = isinstance(command, TyperGroup)
    unknown = is_group and own and not own[0].startswith("-")
    if (helps and not unknown) or (is_group and not own):
        help_page.show(command, path)
        raise typer.Exit(0 if helps else 2)
    with _worded(command, path):
        context = command.make_context(path, list(own), allow_extra_args=True, help_option_names=[])
    with context:
        if isinstance(command, TyperGroup):
            raise Misuse(_no_such_command(command, own[0]), command, path)
        if context.args:
            extra = Message("consola.argumento_de_mas", argumentos=[shown(each) for each in context.args])
            raise Misuse(Problem(extra), command, path)
        command.invoke(context)


def _split(root: Command, arguments: Sequence[str]) -> tuple[Command, str, list[str], list[str | None], bool]:
    """The command, its name, its own arguments, each value of --lang, and whether help is asked for."""
    command, path, helps, rest = root, "calce", False, iter(arguments)
    own: list[str] = []
    languages: list[str | None] = []
    for word in rest:
        name, joined, value = word.partition("=")
        if name == LANG:
            languages.append(value if joined else next(rest, None))
        elif word == HELP:
            helps = True
        elif isinstance(command, TyperGroup) and word in command.commands and not own:
            command, path = command.commands[word], f"{path} {word}"
        elif word == "--":
            own += [] if isinstance(command, TyperGroup) else [word, *rest]
        else:
            own.append(word)
            if _takes_value(command, word) and (given := next(rest, None)) is not None:
                own.append(given)
    return command, path, own, languages, helps


def _takes_value(command: Command, word: str) -> bool:
    return any(isinstance(each, TyperOption) and word in each.opts and not each.is_flag for each in command.params)


@contextmanager
def _worded(command: Command, path: str) -> Iterator[None]:
    try:
        yield
    except NoSuchOption as fault:
        options = [each for each in help_page.parameters(command) if isinstance(each, TyperOption)]
        cure = _suggestion(fault.option_name, [*(name for each in options for name in each.opts), LANG, HELP])
        problem = Problem(Message("consola.opcion_desconocida"), column=shown(fault.option_name), cure=cure)
        raise Misuse(problem, command, path) from None
    except BadOptionUsage as fault:
        needs = _takes_value(command, fault.option_name)
        cause = Message("consola.falta_valor") if needs else Message("consola.no_lleva_valor")
        raise Misuse(Problem(cause, column=fault.option_name), command, path) from None
    except typer.BadParameter as fault:
        raise Misuse(_bad_value(fault), command, path) from None


def _no_such_command(group: TyperGroup, name: str) -> Problem:
    return Problem(Message("consola.comando_desconocido"), column=shown(name), cure=_suggestion(name, group.commands))


def _suggestion(name: str, known: Iterable[str]) -> Message | None:
    close = get_close_matches(name, list(known), cutoff=0.7)
    return Message("consola.quiso_decir", nombres=close) if close else None


def _bad_value(fault: typer.BadParameter) -> Problem:
    parameter = fault.param
    assert isinstance(parameter, TyperOption | TyperArgument)
    is_option = isinstance(parameter, TyperOption)
    name = parameter.opts[0] if is_option else help_page.placeholder(parameter).strip("[].")
    if isinstance(fault, MissingParameter):
        return Problem(
            Message("consola.falta_opcion") if is_option else Message("consola.falta_argumento"), column=name
        )
    # Typer converts with pydantic, whose error holds what was typed.
    errors = getattr(fault.__cause__, "errors", None)
    return Problem(_expected(parameter), column=name, value=shown(errors()[0]["input"]) if errors else None)


def _expected(parameter: TyperOption | TyperArgument) -> Message:
    kind = parameter.type_descriptor
    if kind.choices:
        return Message("consola.opcion_invalida", opciones=help_page.choices(parameter))
    if kind.annotation is datetime:
        return Message("consola.fecha_invalida")
    if kind.annotation not in (int, float):
        return Message("consola.ruta_invalida") if help_page.is_path(parameter) else Message("consola.valor_invalido")
    number = Message("consola.entero_invalido") if kind.annotation is int else Message("consola.numero_invalido")
    limits = help_page.limits(parameter)
    return Message("consola.fuera_de_rango", numero=number, limites=limits) if limits else number
