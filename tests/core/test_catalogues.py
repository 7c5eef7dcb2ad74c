"""Every code that the source uses is worded in both languages, with the values that it is given."""

import ast
import re
from collections import defaultdict
from string import Formatter

import pytest

from calce.core.catalogue import CURE, catalogue, files
from calce.core.language import LANGUAGES
from english import english_words
from helpers import ROOT

FOLDERS = ("src", "assets", "pipelines", "sql", "data_contracts")
DOMAINS = sorted({domain for lang in LANGUAGES for domain in files(lang)})


def sources(suffix):
    return [(path, path.read_text(encoding="utf-8")) for top in FOLDERS for path in (ROOT / top).rglob(f"*{suffix}")]


def python_uses():
    for path, text in sources(".py"):
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "Message":
                assert isinstance(node.args[0], ast.Constant), f"{path}:{node.lineno}: write the code out"
                yield node.args[0].value, {keyword.arg for keyword in node.keywords}


def sql_uses():
    for _, text in sources(".sql"):
        for code, values in re.findall(
            r"mensaje\(\s*'([\w.]+)'(?:,\s*\{(.*?)\}\s*\))?", re.sub("--.*", "", text), re.S
        ):
            yield code, set(re.findall(r"'(\w+)':(?!:)", values))


@pytest.fixture(scope="module")
def uses():
    found = defaultdict(list, {"comun.texto": [{"texto"}]})
    for code, values in [*python_uses(), *sql_uses()]:
        found[code].append(values)
    return found


def blanks(wording):
    """The values in a wording, each with its format. A plural is chosen by `n`."""
    parts = [part for form in wording.forms for part in Formatter().parse(form)]
    return {(name, spec, conversion) for _, name, spec, conversion in parts if name is not None}


def names(code, lang):
    wordings = [catalogue(code.partition(".")[0], lang).get((code, context)) for context in (None, CURE)]
    found = {name for wording in wordings if wording for name, *_ in blanks(wording)}
    return found | ({"n"} if any(wording and len(wording.forms) > 1 for wording in wordings) else set())


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_code_has_a_wording_that_takes_the_values_it_is_given(uses, lang):
    unworded = [code for code in uses if (code, None) not in catalogue(code.partition(".")[0], lang)]
    assert unworded == []
    assert {code: given for code, given in uses.items() if any(each != names(code, lang) for each in given)} == {}


@pytest.mark.parametrize("domain", DOMAINS)
def test_both_languages_have_the_same_entries_values_and_flags(domain):
    spanish, english = (catalogue(domain, lang) for lang in ("es", "en"))
    assert spanish.keys() == english.keys()
    for key in spanish:
        assert blanks(spanish[key]) == blanks(english[key]), key
        assert spanish[key].flags == english[key].flags, key
        assert all(spanish[key].forms) and all(english[key].forms), key


@pytest.mark.parametrize("domain", DOMAINS)
def test_no_wording_is_unused_or_in_another_domain(uses, domain):
    assert [code for code, _ in catalogue(domain, "es") if code not in uses or not code.startswith(f"{domain}.")] == []


@pytest.mark.parametrize("domain", DOMAINS)
def test_no_spanish_wording_is_english(domain):
    forms = [form for wording in catalogue(domain, "es").values() for form in wording.forms]
    assert [form for form in forms if english_words(form)] == []
