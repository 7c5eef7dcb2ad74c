"""What `columnas` may say of a column: its header, its codes, its scale, or a constant."""

from datetime import date
from math import isfinite
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    PlainValidator,
    Tag,
    model_serializer,
    model_validator,
)

from calce.core.errors import Invalid
from calce.core.messages import Message
from calce.core.names import fold

GROUPS = "grupos"
NUMBER = "{n}"
UDIS = "udis"
# The power of ten by which each scale multiplies.
SCALES = {"%": -2, "‰": -3, "miles": 3, "millones": 6, UDIS: 0, "pesos": 0, "1": 0}
_SCALE_WORDS = {"porciento": "%", "porcentaje": "%", "pormil": "‰", "almillar": "‰", "udi": UDIS}


def _scale(written: object) -> str:
    text = str(written).strip().removesuffix(".0")
    name = _SCALE_WORDS.get(fold(text), fold(text)) if any(map(str.isalpha, text)) else text
    if name not in SCALES:
        raise Invalid(Message("ajustes.debe_ser_opcion", opciones=map(repr, SCALES)))
    return name


def _cell(value: object) -> str | float:
    """What a cell could hold."""
    if isinstance(value, bool):
        return "si" if value else "no"
    if isinstance(value, str | date):
        return str(value).strip()
    if isinstance(value, int | float) and isfinite(value):
        return value
    raise Invalid(Message("mapeo.debe_ser_un_valor"))


def _codes(block: object) -> object:
    return {str(code).strip(): value for code, value in block.items()} if isinstance(block, dict) else block


Cell = Annotated[Any, PlainValidator(_cell)]
Heading = Annotated[str, Field(min_length=1, max_length=200)]


class Rule(BaseModel):
    """Without `de`, the column is found by its usual headers."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    de: Annotated[
        tuple[Heading, ...],
        BeforeValidator(lambda given: given if isinstance(given, list | tuple) else [given]),
        Field(min_length=1, max_length=20),
    ] = ()
    escala: Annotated[str | None, BeforeValidator(_scale)] = None
    valores: Annotated[dict[str, Cell], BeforeValidator(_codes), Field(min_length=1)] = {}
    fijo: Cell = None

    @property
    def recodes(self) -> bool:
        """Whether the column's texts are other than those of one cell."""
        return bool(self.valores) or len(self.de) > 1

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if not self.model_fields_set:
            raise Invalid(Message("mapeo.regla_vacia"))
        if self.fijo is not None and len(self.model_fields_set) > 1:
            raise Invalid(Message("mapeo.fijo_no_va_solo"))
        if self.escala and self.recodes:
            raise Invalid(Message("mapeo.escala_con_codigos"))
        return self

    @model_serializer
    def _as_written(self) -> dict[str, Any]:
        de = self.de[0] if len(self.de) == 1 else list(self.de) or None
        keys = {"de": de, "escala": self.escala, "valores": self.valores or None, "fijo": self.fijo}
        return {key: value for key, value in keys.items() if value is not None}


def _shape(given: object) -> str:
    """The tags are no key of a document, so they stay out of the place that a refusal names."""
    return "<block>" if isinstance(given, dict | Rule) else "<list>" if isinstance(given, list) else "<text>"


def _joins(block: object) -> object:
    """A bare list of headers is short for `de`."""
    if not isinstance(block, dict):
        return block
    return {key: {"de": own} if isinstance(own, list) and key != GROUPS else own for key, own in block.items()}


def _listed_groups(block: dict[str, Any]) -> dict[str, Any]:
    if not isinstance(block.get(GROUPS, []), list):
        raise Invalid(Message("mapeo.grupos_no_es_lista"))
    return block


Text = Annotated[str, Tag("<text>")]
Block = Annotated[Rule, Tag("<block>")]
_HEADER_OR_BLOCK = Discriminator(lambda given: _shape(given).replace("<list>", "<text>"))
Group = Annotated[dict[str, Annotated[Text | Block, _HEADER_OR_BLOCK]], BeforeValidator(_joins), Field(min_length=1)]
Groups = Annotated[list[Group], Field(min_length=1, max_length=100), Tag("<list>")]
TableRules = Annotated[
    dict[str, Annotated[Text | Block | Groups, Discriminator(_shape)]],
    BeforeValidator(_joins),
    AfterValidator(_listed_groups),
    Tag("<block>"),
]
Columns = dict[str, Annotated[Text | TableRules, _HEADER_OR_BLOCK]]
