"""A plan file: who gets what, on which exits, and how it is paid."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from calce.core.errors import Invalid
from calce.core.messages import Message
from calce.core.names import did_you_mean
from calce.employer.plans.formula import OPERATIONS, Node, parse
from calce.employer.plans.value_types import Age, Formula, Model, Name, Prices, Rate, Scale, Share, Shares, as_list
from calce.employer.plans.vocabulary import EARNED, EXTRA, FUNCTIONS, LEGAL_FORMULAS, PAYS, VARIABLES, legal_figures

Cause = Literal["muerte", "invalidez", "renuncia", "despido", "retiro"]
CAUSES: tuple[Cause, ...] = get_args(Cause)
_CAUSE_GROUPS = {"todas": CAUSES, "rotacion": ("renuncia", "despido"), "jubilacion": ("retiro",)}
_MOST_NAMES = 60
Category = Literal["post_empleo", "terminacion", "largo_plazo"]

Place = tuple[str | int, ...]


def _causes(raw: Any) -> Any:
    listed = as_list(raw)
    if not isinstance(listed, list | tuple):
        return raw
    return list(dict.fromkeys(cause for name in listed for cause in _CAUSE_GROUPS.get(str(name), (str(name),))))


def _short_for(key: str) -> BeforeValidator:
    """Let a single word stand for a mapping with that one key."""
    return BeforeValidator(lambda raw: {key: raw} if isinstance(raw, str) else raw)


class Eligibility(Model):
    """Conditions that must all hold at the exit. `puntos` is age plus service."""

    edad: Formula | None = None
    antiguedad: Formula | None = None
    puntos: Formula | None = None
    condicion: Formula | None = None


class Reduction(Model):
    """The share of the benefit paid on an exit before `edad_normal`."""

    edad_normal: Age = 65
    por_anio: Share | None = None
    tabla: Shares | None = None
    actuarial: bool = False

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.por_anio is not None) + (self.tabla is not None) + self.actuarial != 1:
            raise Invalid(Message("plan.reduccion_ambigua"))
        return self


class Payment(Model):
    """A form of payment. `tasa` prices it for the plan's own conversions; the default is the discount rate."""

    forma: Literal["unico", "vitalicia", "cierta", "contingente", "conjunta", "viudez", "gastos_medicos"] = "unico"
    importe: Literal["anual", "mensual"] | None = None
    frecuencia: Literal["mensual", "anual"] = "mensual"
    vencida: bool = False
    garantia: Age = 0
    plazo: Age | None = None
    desde_edad: Age | None = None
    hasta_edad: Age | None = None
    espera: Age = 0
    conyuge: Share | None = None
    incremento: Rate | None = None
    revaluacion: Rate = 0.0
    conmutar: bool = False
    factores: Scale | None = None
    tasa: Rate | None = None
    factores_en_curso: Prices | None = None

    @property
    def is_pension(self) -> bool:
        return self.forma not in ("unico", "gastos_medicos")

    @property
    def is_immediate_sum(self) -> bool:
        return self.forma == "unico" and self.desde_edad is None and not self.espera

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.forma == "unico":
            for key in ("importe", "garantia", "plazo", "hasta_edad", "conyuge", "incremento", "factores"):
                if getattr(self, key):
                    self.fault(Message("plan.no_aplica_a_pago_unico"), key)
        if self.factores_en_curso and not self.is_pension:
            self.fault(Message("plan.precio_sin_pension"), "factores_en_curso")
        if self.forma == "cierta" and not self.plazo:
            self.fault(Message("plan.falta_plazo"))
        if self.forma in ("contingente", "conjunta") and self.conyuge is None:
            self.fault(Message("plan.falta_conyuge"))
        if self.forma in ("vitalicia", "cierta", "viudez") and self.conyuge is not None:
            self.fault(Message("plan.conyuge_sin_forma"), "conyuge")
        if self.hasta_edad is not None and self.hasta_edad <= (self.desde_edad or 0):
            self.fault(Message("plan.edades_invertidas"), "hasta_edad", value=self.hasta_edad)
        return self


class Attribution(Model):
    """How a benefit is spread over service. `desde` and `hasta` are the years of service that bound the line."""

    metodo: Literal["automatica", "formula", "lineal"] = "lineal"
    desde: Formula | None = None
    hasta: Formula | None = None


class Benefit(Model):
    """Any one entry of `elegibilidad` is enough. `cesion` is the vested share by service."""

    descripcion: str = ""
    causas: Annotated[tuple[Cause, ...], BeforeValidator(_causes), Field(min_length=1)]
    elegibilidad: Annotated[tuple[Annotated[Eligibility, _short_for("condicion")], ...], BeforeValidator(as_list)] = ()
    formula: Formula
    cesion: Shares | None = None
    reduccion: Reduction | None = None
    pago: Annotated[Payment, _short_for("forma")] = Payment()
    atribucion: Annotated[Attribution, _short_for("metodo")] = Attribution(metodo="automatica")

    @model_validator(mode="after")
    def _payable(self) -> Self:
        form = self.pago
        if "muerte" in self.causas and not (form.forma in ("viudez", "cierta") or form.is_immediate_sum):
            self.fault(Message("plan.forma_tras_muerte"), "pago", "forma", value=form.forma)
        return self


class Account(Model):
    """A balance that earns `rendimiento` and is credited yearly with both contributions, in pesos."""

    saldo_inicial: Formula = "saldo_cuenta"
    desde_ingreso: bool = False
    aportacion: Formula = "0"
    aportacion_empleado: Formula = "0"
    rendimiento: Formula
    momento: Literal["inicio", "mitad", "fin"] = "fin"


class Plan(Model):
    """Formulas may name `definiciones`, `tablas`, `cuentas` and `anualidades`. `grupos` limits who belongs."""

    nombre: str = ""
    descripcion: str = ""
    tipo: Literal["beneficio_definido", "contribucion_definida"] = "beneficio_definido"
    categoria: Category = "post_empleo"
    grupos: Annotated[tuple[str, ...], BeforeValidator(as_list)] = ()
    definiciones: dict[Name, Formula] = Field({}, max_length=_MOST_NAMES)
    tablas: dict[Name, Scale] = Field({}, max_length=_MOST_NAMES)
    cuentas: dict[Name, Account] = Field({}, max_length=10)
    anualidades: dict[Name, Annotated[Payment, _short_for("forma")]] = Field({}, max_length=10)
    beneficios: dict[Name, Benefit] = Field(min_length=1, max_length=_MOST_NAMES)

    def definition_text(self, name: str) -> str | None:
        return self.definiciones.get(name) or LEGAL_FORMULAS.get(name)

    def definition(self, name: str) -> Node | None:
        text = self.definition_text(name)
        return parse(text) if text else None

    def formulas(self) -> Iterator[tuple[Place, str]]:
        """Every formula of the file, with its place."""
        yield from ((("definiciones", name), text) for name, text in self.definiciones.items())
        for name, account in self.cuentas.items():
            for key in ("saldo_inicial", "aportacion", "aportacion_empleado", "rendimiento"):
                yield ("cuentas", name, key), getattr(account, key)
        for name, benefit in self.beneficios.items():
            yield ("beneficios", name, "formula"), benefit.formula
            for condition in benefit.elegibilidad:
                yield from ((("beneficios", name, "elegibilidad", key), text) for key, text in condition if text)
            for key in ("desde", "hasta"):
                if text := getattr(benefit.atribucion, key):
                    yield ("beneficios", name, "atribucion", key), text

    def reach(self, names: frozenset[str]) -> frozenset[str]:
        """`names`, and all that the definitions and accounts among them mention at any depth."""
        found, waiting = set(names), list(names)
        while waiting:
            fresh = self._mentioned_by(waiting.pop()) - found
            found |= fresh
            waiting += fresh
        return frozenset(found)

    def uses(self) -> frozenset[str]:
        """Every name that some formula of the plan needs."""
        return self._names[0]

    @property
    def earned_names(self) -> frozenset[str]:
        """Those that depend on the service counted."""
        return self._names[1]

    @cached_property
    def _names(self) -> tuple[frozenset[str], frozenset[str]]:
        used = self.reach(frozenset(name for _, text in self.formulas() for name in parse(text).names))
        direct = EARNED | set(self.cuentas)
        return used, frozenset(name for name in used if self.reach(frozenset([name])) & direct)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        copy = super().model_copy(update=update, deep=deep)
        vars(copy).pop("_names", None)  # its formulas may differ
        return copy

    def with_open_factors(self) -> "Plan":
        """This plan with its first and last `factores` serving all other ages, for exits that are only supposed."""

        def opened(benefit: Benefit) -> Benefit:
            if not (given := benefit.pago.factores):
                return benefit
            factors = {-1.0: given[min(given)], 1000.0: given[max(given)], **given}
            return benefit.model_copy(update={"pago": benefit.pago.model_copy(update={"factores": factors})})

        if not any(each.pago.factores for each in self.beneficios.values()):
            return self
        return self.model_copy(update={"beneficios": {name: opened(each) for name, each in self.beneficios.items()}})

    def _mentioned_by(self, name: str) -> frozenset[str]:
        if account := self.cuentas.get(name):
            texts = (account.saldo_inicial, account.aportacion, account.aportacion_empleado, account.rendimiento)
            return frozenset().union(*(parse(text).names for text in texts))
        node = self.definition(name)
        return node.names if node else frozenset()

    @model_validator(mode="after")
    def _meaningful(self) -> Self:
        taken = {*VARIABLES, *FUNCTIONS, *OPERATIONS, *legal_figures()}
        sections: Mapping[str, Mapping[str, object]] = {
            "definiciones": self.definiciones,
            "tablas": self.tablas,
            "cuentas": self.cuentas,
            "anualidades": self.anualidades,
        }
        for section, entries in sections.items():
            for name in entries:
                if name in taken or (name in LEGAL_FORMULAS and section != "definiciones"):
                    self.fault(Message("plan.nombre_en_uso"), section, name)
                taken.add(name)
                if name in self.reach(self._mentioned_by(name)):
                    self.fault(Message("plan.definicion_circular"), section, name)
        values = (taken | set(LEGAL_FORMULAS)) - {*FUNCTIONS, *OPERATIONS, *self.tablas}
        for place, text in self.formulas():
            if cause := self._misuse(parse(text), values):
                self.fault(cause, *place, value=text)
        for name, benefit in self.beneficios.items():
            self._require_clear_unit(name, benefit)
        if self.tipo == "contribucion_definida" and not self.cuentas:
            self.fault(Message("plan.faltan_cuentas"), "tipo", value=self.tipo)
        return self

    def _misuse(self, node: Node, values: set[str]) -> Message | None:
        name, arguments = node.name, node.arguments
        if not arguments:
            if not name or name in values or name.startswith(EXTRA):
                return None
            if name in self.tablas:
                return Message("plan.tabla_sin_argumento", nombre=name)
            if hint := did_you_mean(name, sorted(values)):
                return Message("plan.nombre_mal_escrito", nombre=name, sugerencia=hint)
            return Message("plan.nombre_desconocido", nombre=name)
        if name in FUNCTIONS:
            function, subject = FUNCTIONS[name], arguments[0]
            allowed = PAYS if function.of == "pay" else self.tablas
            if not allowed:
                return Message("plan.funcion_sin_tablas", funcion=name)
            if subject.arguments or subject.name not in allowed:
                return Message("plan.primer_argumento", funcion=name, opciones=allowed)
            least = most = function.count
        elif name in OPERATIONS:
            least, most = OPERATIONS[name].least, OPERATIONS[name].most
        elif name in self.tablas:
            least = most = 1
        elif hint := did_you_mean(name, [*FUNCTIONS, *OPERATIONS, *self.tablas]):
            return Message("plan.funcion_mal_escrita", nombre=name, sugerencia=hint)
        else:
            return Message("plan.funcion_desconocida", nombre=name)
        if not least <= len(arguments) <= most:
            if most > least:
                return Message("plan.argumentos_fuera_de_rango", funcion=name, minimo=least, maximo=most)
            return Message("plan.numero_de_argumentos", funcion=name, n=least)
        return next(filter(None, (self._misuse(each, values) for each in arguments[name in FUNCTIONS :])), None)

    def _require_clear_unit(self, name: str, benefit: Benefit) -> None:
        """A monthly pension taken for a yearly one would be valued at a twelfth, with no other sign."""
        if benefit.pago.is_pension and benefit.pago.importe is None:
            used = {
                each
                for each in self.reach(parse(benefit.formula).names)
                if each.endswith(("_anual", "_mensual", "_diario"))
            }
            if used & set(VARIABLES) and not any(each.endswith("_anual") for each in used & set(VARIABLES)):
                cause = Message("plan.falta_importe")
                self.fault(cause, "beneficios", name, "pago")
