"""What tests of every part share."""

import contextlib
import io
import json
import shutil
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from unittest import mock

from dagster import DagsterInstance

from calce.intake.validation import validate
from calce.pipelines.cli.main import main

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
INSURER_2008 = CASES / "insurer-2008"
QUARTERS_2008 = ["2008Q1", "2008Q2", "2008Q3", "2008Q4"]
FAMILIES_2026 = CASES / "families-2026"
# The last line of each cierre.yaml of the 2008 case, whose expected figures are on these benefits.
SIMPLIFIED = "parametros: {prestaciones: simplificadas}\n"
BY_LISTINGS = partial(validate, listings_only=True)


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def lines(self):
        """The objects that `--json` printed."""
        return [json.loads(line) for line in self.out.splitlines()]


def run(*arguments):
    out, err, code = io.StringIO(), io.StringIO(), 0
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code or 0
    return Result(code, out.getvalue(), err.getvalue())


def _forgetful(*_, ephemeral=DagsterInstance.ephemeral):
    instance = ephemeral()
    instance.event_log_storage.store_event = lambda _: None
    return instance


@dataclass
class Calce:
    """Keeping a run in the home's Dagster instance doubles a small close's time, so it is done only if `logged`.

    So is asking Great Expectations which demands fail. Otherwise SQL lists the rows of every one, to the same verdict.
    """

    home: Path
    logged: bool = False

    def __call__(self, *arguments):
        with contextlib.ExitStack() as patches:
            if not self.logged:
                patches.enter_context(mock.patch("calce.pipelines.run._log_of", _forgetful))
                patches.enter_context(mock.patch("dagster.DagsterInstance.ephemeral", _forgetful))
                patches.enter_context(mock.patch("calce.core.helpers.is_capped", lambda: True))  # starts no helper
                patches.enter_context(mock.patch("calce.intake.validation.validate", BY_LISTINGS))
            return run(*arguments, "--home", self.home)

    def ok(self, *arguments):
        result = self(*arguments)
        assert result.code == 0, result.err
        return result

    def sql(self, query):
        return json.loads(self.ok("sql", query, "--format", "json").out)

    def columns(self, *tables):
        """Of each table, the name and type of its columns, in order."""
        each = (f"SELECT '{name}' AS tabla, column_name, column_type FROM (DESCRIBE {name})" for name in tables)
        rows = self.sql(" UNION ALL ".join(each))
        return {name: [tuple(row.values())[1:] for row in rows if row["tabla"] == name] for name in tables}


def copy_feed(source, target, **edits):
    """Copy a feed folder. `polizas=("old", "new")` replaces text once in the file of that name.

    A new `parametros: {...}` takes in that of the 2008 case.
    """
    shutil.copytree(source, target)
    for stem, (old, new) in edits.items():
        (path,) = target.glob(f"{stem}.*")
        text = path.read_text(encoding="utf-8")
        assert old in text
        if "parametros: {" in new and "parametros" not in old and SIMPLIFIED in text:
            text, new = text.replace(SIMPLIFIED, ""), new.replace("parametros: {", SIMPLIFIED[:-2] + ", ")
        path.write_text(text.replace(old, new, 1), encoding="utf-8")
    return target
