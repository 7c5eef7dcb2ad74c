import json
import pickle
from datetime import date
from decimal import Decimal

import numpy as np
import pytest

from calce.core.errors import InputRefused, Problem, worst_first
from calce.core.language import language, set_language
from calce.core.messages import Message
from calce.store.manifest import StepRecord

CHANGES = [Message("almacen.cambio_entrega"), Message("almacen.cambio_anterior")]
REASON = Message("almacen.falta_motivo", version="patron 2025 v1", cambios=CHANGES, siguiente=np.int64(2))


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, "en"),
        ({"LANG": "es_MX.UTF-8"}, "es"),
        ({"LANG": "es_MX.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "et_EE.UTF-8"}, "en"),
        ({"LANG": "es_MX.UTF-8", "CALCE_LANG": "en"}, "en"),
        ({"LANG": "en_US.UTF-8", "CALCE_LANG": "ES"}, "es"),
        ({"LANG": "es_MX.UTF-8", "CALCE_LANG": "fr"}, "es"),
    ],
)
def test_the_language_is_calce_lang_then_the_locale_then_english(monkeypatch, variables, expected):
    monkeypatch.setattr("locale.getlocale", lambda: (None, None))
    for name in ("CALCE_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, variables.get(name, ""))
    assert language() == expected


def test_windows_names_its_locale_in_words_and_a_choice_beats_it(monkeypatch):
    monkeypatch.setattr("locale.getlocale", lambda: ("Spanish_Mexico", "1252"))
    for name in ("CALCE_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    set_language("en")
    chosen = language()
    set_language(None)
    assert (chosen, language()) == ("en", "es")


def test_one_message_is_worded_in_either_language_with_its_parts_and_its_cure():
    assert Problem(REASON).text("en") == (
        "patron 2025 v1 is already published, and the feed and the close before it changed since. "
        'Close with --reason "why" to publish version 2.'
    )
    assert "cambios en los datos de entrada y el cierre anterior. Cierre con" in Problem(REASON).text("es")


def test_a_users_braces_stay_text():
    assert Message("almacen.version_firmada", version="{n.__class__} {").text("en") == "{n.__class__} { is signed"


def test_a_plural_follows_its_count():
    texts = [Message("marcha.corridas_retiradas", n=count).text("es") for count in (0, 1, 2)]
    assert texts == ["Se dieron de baja 0 corridas.", "Se dio de baja 1 corrida.", "Se dieron de baja 2 corridas."]


def test_a_warning_is_stored_as_its_code_and_comes_back_whole():
    values = Message("a.b", dia=date(2025, 1, 2), monto=Decimal("1.5"), nada=float("nan"), nombres={"b", "a"})
    warning = Problem(REASON, "polizas.csv", 7, "poliza", "", values, ((8, "x"), (None, None)), 3)
    stored = StepRecord(after=[], warnings=[warning]).model_dump_json()
    assert json.loads(stored)["warnings"][0]["codigo"] == "almacen.falta_motivo" and "published" not in stored
    assert StepRecord.model_validate_json(stored).warnings == [warning]
    assert pickle.loads(pickle.dumps(InputRefused([warning]))).problems == (warning,)


def test_a_sentence_of_format_1_is_shown_as_stored_and_an_unknown_code_with_its_values():
    (old,) = StepRecord.model_validate({"after": [], "warnings": ["the margin is {negative}"]}).warnings
    assert old.text("es") == "the margin is {negative}"
    assert Message("futuro.aviso", monto=3).text("es") == '{"codigo":"futuro.aviso","valores":{"monto":3}}'


def test_the_worst_warning_comes_first_and_the_rest_keep_their_order():
    first, second, stale = map(Problem, [*CHANGES, Message("marcha.anterior_desactualizado", anterior="x")])
    assert worst_first([first, stale, second]) == [stale, first, second]
