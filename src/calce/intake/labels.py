"""Columns of words: identifiers, yes and no, sex, and the contracts' lists of values."""

import re
import unicodedata
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.messages import Message
from calce.core.names import fold
from calce.files.grid import TYPED, fits
from calce.intake.cells import Cells
from calce.intake.settings import Reading

_TRUTHS = {
    **dict.fromkeys(("si", "s", "1", "true", "t", "verdadero", "v", "yes", "y", "x"), True),
    **dict.fromkeys(("no", "n", "0", "false", "f", "falso"), False),
}
_SEXES = {
    **dict.fromkeys(("h", "hombre", "masculino", "masc", "varon", "male"), "H"),
    **dict.fromkeys(("f", "mujer", "femenino", "fem", "female"), "M"),
}
_BOTH_GENDERS = re.compile(r"(?<=[ao]) ?(\([ao]\)|/[ao])$", re.I)


def read_text(cells: Cells) -> pa.Array:
    """Identifiers keep every character. Only what Excel wraps around them to keep their zeros is taken off."""
    if not cells.column.required:
        cells.skip_placeholders()
    texts = cells.texts
    # pandas writes whole numbers so, once their column has a blank.
    if fits(texts[:2], r"\.0$").any() and fits(texts, r"^[0-9]+\.0$")[cells.pending].all():
        texts = pc.utf8_slice_codeunits(texts, 0, -2)
    # Nearly every identifier is plain, and then none of this needs to run.
    if not pc.all(pc.ascii_is_alnum(texts)).as_py() and fits(texts, r"^[\x01='][^\n]|[^ -~]|[0-9][eE]\+").any():
        if cells.column.required:
            rounded = fits(texts, r"^\x01?[0-9]([.,][0-9]+)?[eE]\+[0-9]+$|^\x010*[1-9][0-9]{15}")
            cells.refuse(rounded, Message("lectura.identificador_redondeado"))
        if cells.column.key:
            dated = fits(texts, r"^\x01[0-9]{4}-")
            cells.refuse(dated, Message("lectura.identificador_como_fecha"))
            cells.refuse(fits(texts, r"\n"), Message("lectura.identificador_con_salto"))
        texts = pc.replace_substring_regex(texts, r"""^(?:\x01(.*)|="(.+)"|'([0-9]+))$""", r"\1\2\3")
        # Arrow before 26 parts accents from their letters when asked for NFC.
        accented = pc.invert(pc.string_is_ascii(texts))
        composed = [unicodedata.normalize("NFC", text) for text in texts.filter(accented).to_pylist()]
        texts = pc.replace_with_mask(texts, accented, pa.array(composed, texts.type))
    if isinstance(default := cells.column.default, str):
        texts = pc.if_else([word == fold(default) for word in _folded(cells)] or False, default, texts)
    return cells.spread(texts)


def read_truth(cells: Cells) -> pa.Array:
    # Access and Visual Basic write -1 for yes. Beside a 1 it may as well be no, or unknown.
    present = set(_folded(cells))
    minus = "-1" in present and "1" not in present
    if minus:
        cells.inferred["yes"] = "-1"
        cells.notes.append(Message("forma.menos_uno_es_si"))
    elif "-1" in present:
        cells.refuse(np.array([word == "-1" for word in _folded(cells)]), Message("forma.menos_uno_ambiguo"))
    return _look_up(cells, _TRUTHS | {"-1": True}, pa.bool_(), Message("lectura.no_es_si_o_no"))


def read_value(cells: Cells) -> pa.Array:
    values = cells.column.values
    known = {fold(spelling): value for value, others in values.items() for spelling in (*others, value)}
    return _look_up(cells, known, pa.string(), Message("lectura.valor_no_admitido", valores=values))


def read_sex(cells: Cells, reading: Reading) -> pa.Array:
    """M is mujer beside H, and masculino beside F or femenino, so the whole column decides."""
    words = _folded(cells)
    present = set(words)
    feminine = bool(present & ({"f"} if reading.as_before else {"f", "fem", "femenino", "female"}))
    letters = reading.sexo or ("MF" if feminine else "HM")
    if "m" in present:
        cells.inferred["sex_letters"] = letters
        if reading.sexo is None and {"h", "f"} <= present:
            cells.refuse(np.array([word == "m" for word in words]), Message("lectura.sexo_ambiguo"))
        elif reading.sexo is None and not reading.as_before and "f" not in present and _two_ways(present, feminine):
            cells.refuse(np.array([word == "m" for word in words]), Message("forma.m_entre_dos_usos"))
        elif reading.sexo is None and not {"h", "f"} & present:
            cells.notes.append(Message("forma.m_como_masculino") if feminine else Message("lectura.m_como_mujer"))
    known = _SEXES | {"m": "H" if letters == "MF" else "M"}
    return _look_up(cells, known, pa.string(), Message("lectura.no_es_sexo"))


def _two_ways(present: set[str], feminine: bool) -> bool:
    """Whether a column speaks both of hombre and of femenino, or has M beside masculino and nothing for women."""
    men = bool(present & {"h", "hombre", "varon"})
    return men if feminine else not men and bool(present & {"masculino", "masc", "male"})


def _folded(cells: Cells) -> list[str]:
    # A sign or a decimal is kept, so that -1 and 0.1 do not pass for 1 and 01.
    texts = (text.removeprefix(TYPED)[:100] for text in cells.texts.to_pylist())
    texts = (_BOTH_GENDERS.sub("", text) for text in texts)
    return [fold(text) if any(map(str.isalpha, text)) else text.removesuffix(".0") for text in texts]


def _look_up(cells: Cells, known: Mapping[str, object], kind: pa.DataType, cause: Message) -> pa.Array:
    values = pa.array([known.get(word) for word in _folded(cells)], kind)
    cells.skip_placeholders()
    cells.refuse(np.array(values.is_null(), dtype=bool), cause)
    return cells.spread(values)
