"""What `informe`, in `cierre.yaml`, says of the report and of the employees' statements."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field

from calce.core.errors import Invalid
from calce.core.messages import Message
from calce.employer.plans.value_types import Model, Name, as_list

Part = Literal[
    "resumen", "planes", "personal", "hipotesis", "revelacion", "siguiente", "asientos", "valuacion", "financiamiento",
    "reemplazo", "conversion", "metodo", "tablas", "salvedades", "trazabilidad",
]  # fmt: skip


def _printable(text: str) -> str:
    if re.search(r"[\x00-\x08\x0b-\x1f\x7f]", text):
        raise Invalid(Message("entrega.caracter_de_control"))
    return text.strip()


Line = Annotated[str, Field(max_length=200), AfterValidator(_printable)]
Paragraphs = Annotated[str, Field(max_length=20_000), AfterValidator(_printable)]


class ReportTerms(Model):
    """`logo` is a file of the feed. With no `secciones`, the report has all that apply."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    despacho: Line = ""
    logo: Line = ""
    destinatario: Line = ""
    actuario: Line = ""
    acreditacion: Line = ""
    dictamen: Paragraphs = ""
    secciones: Annotated[tuple[Part, ...], BeforeValidator(as_list), Field(min_length=1)] | None = None
    planes_empleados: Annotated[tuple[Name, ...], BeforeValidator(as_list), Field(min_length=1)] | None = None
    nota_empleados: Paragraphs = ""
