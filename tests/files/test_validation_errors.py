from datetime import date
from typing import Annotated, Literal

import pytest
from pydantic import Field, TypeAdapter, ValidationError

from calce.files.validation_errors import cause_of


@pytest.mark.parametrize(
    ("kind", "given", "said"),
    [
        (int, None, "la clave no tiene valor"),
        (int, 1.5, "un número entero"),
        (float, "x", "debe ser un número"),
        (bool, "x", "si o no"),
        (str, 1, "un texto"),
        (date, "31/02/2025", "una fecha válida"),
        (tuple[int, ...], 1, "una lista"),
        (dict[str, int], 1, "un bloque"),
        (Annotated[float, Field(allow_inf_nan=False)], float("inf"), "finito"),
        (Annotated[float, Field(gt=0)], 0, "mayor que 0"),
        (Annotated[float, Field(ge=-0.5)], -1, "mayor o igual que -0.5"),
        (Annotated[float, Field(lt=1)], 1, "menor que 1"),
        (Annotated[float, Field(le=1e14)], 1e15, "menor o igual que 100000000000000"),
        (Annotated[str, Field(min_length=1)], "", "al menos 1 carácter"),
        (Annotated[str, Field(max_length=2)], "abc", "a lo más 2 caracteres"),
        (Annotated[str, Field(pattern="^a$")], "b", "el patrón '^a$'"),
        (Annotated[list[int], Field(min_length=2)], [1], "al menos 2 elementos"),
        (Annotated[list[int], Field(max_length=1)], [1, 2], "a lo más 1 elemento"),
        (Literal[",", "a or b", "tab"], "x", "debe ser ',', 'a or b' o 'tab'"),
        (Literal[1900, 2000], 1, "debe ser 1900 o 2000"),
        (complex, "x", "no es válido aquí"),
    ],
)
def test_each_fault_is_worded_with_its_limits(kind, given, said):
    with pytest.raises(ValidationError) as raised:
        TypeAdapter(kind).validate_python(given)
    assert said in cause_of(raised.value.errors()[0]).text("es")
