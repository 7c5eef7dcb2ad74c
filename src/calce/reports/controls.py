"""The sections that every report ends with: what was checked, assumed and read, and the hashes of it all."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from calce.core.errors import Problem
from calce.reports import reasonableness
from calce.reports.model import Block, Cell, Column, Format, Section, Shown, Table, Text
from calce.store.home import Version
from calce.store.manifest import CheckRecord, Manifest, ParameterRecord

_CONTRACT = "contrato."
_OF_READING = ("lectura.", "archivo.", "mapeo.", "forma.")
_AMOUNT = 100_000
_CHECKS = {"reglas_cruzadas": "Reglas entre tablas", "controles": "Controles de razonabilidad que bloquean"}
_SKIPPED = {
    "blank": "en blanco",
    "repeated_header": "de encabezado",
    "totals": "de totales",
    "notes": "de notas",
    "headings": "de títulos",
    "rules": "de rayas",
    "units": "de unidades",
    "page_headers": "de encabezado de página",
    "maybe_totals": "de totales sin rótulo",
    "joined_by_age": "por unirse a otra de la misma edad",
    "repeated": "por repetidas",
}
_INFERRED = {
    "decimal": "decimal con {}",
    "date_order": "fechas {}",
    "date_order_by": "orden de fecha supuesto",
    "two_digit_years": "años de dos cifras: {}",
    "in_payment": "«vigente» como {}",
    "sex_letters": "sexo como {}",
}
_OPENERS = {
    "el",
    "la",
    "los",
    "las",
    "un",
    "una",
    "este",
    "esta",
    "no",
    "ningún",
    "ninguna",
    "sin",
    "con",
    "en",
    "se",
    "cada",
}
_TOKENS = {"dia_mes": "con el día primero", "mes_dia": "con el mes primero", "by age": "según la edad"}
_SCALES = {"1": "sin escala", "udis": "en UDIS, a la fecha del monto"}
_SEPARATORS = {",": "comas", ";": "punto y coma", "tab": "tabuladores", "|": "barras"}


def sections(version: Version, labels: Mapping[str, str], left_out: Sequence[Text]) -> list[Section]:
    manifest = version.manifest
    return [
        Section(
            "Controles y avisos",
            [*_warnings(manifest), reasonableness.table(manifest), _checks(manifest, {**_CHECKS, **labels})],
        ),
        Section("Parámetros y lecturas", list(_parameters(manifest))),
        Section("Archivos recibidos", [_files(manifest), _sums(manifest)]),
        Section("Trazabilidad", [*left_out, *_hashes(version)]),
    ]


def caveats(manifest: Manifest, labels: Mapping[str, str], idle: Collection[str]) -> Iterator[Block]:
    """The warnings and checks as a client reads them: with no cures, and without the `idle` checks that passed."""
    note = "Esta versión guardó sus avisos en inglés, y se transcriben sin cambio." * (manifest.format_version == 1)
    for title, of_reading in (
        ("Avisos sobre los datos y las cifras", False),
        ("Avisos de la lectura de archivos", True),
    ):
        said = [each for each in manifest.warnings if each.codigo.startswith(_OF_READING) == of_reading]
        rows = [[_capitalised(each).replace(f" {each.remedy('es')}", "")] for each in said]
        yield Table(title, [Column("Aviso")], rows, note=note)
    yield reasonableness.table(manifest)
    run = {name: check for name, check in _applied(manifest).items() if name not in idle or not check.passed}
    checks = _checks(manifest.model_copy(update={"checks": run}), {**_CHECKS, **labels})
    shown = slice(2 if manifest.format_version == 1 else None)
    yield Table(checks.title, checks.columns[shown], [row[shown] for row in checks.rows])


def provenance(version: Version) -> Iterator[Block]:
    """The files received, and the hashes of all but the tables that have no rows."""
    yield _files(version.manifest)
    yield _sums(version.manifest)
    for block in _hashes(version):
        yield replace(block, rows=[row for row in block.rows if 0 not in row]) if isinstance(block, Table) else block


def _warnings(manifest: Manifest) -> Iterator[Block]:
    checks, count = _applied(manifest), len(manifest.warnings)
    passed = sum(check.passed for check in checks.values())
    warned = {0: "No hubo avisos.", 1: "Hubo un aviso, que no impide publicar."}
    yield Text(
        f"Controles obligatorios cumplidos: {passed} de {len(checks)}. "
        + warned.get(count, f"Hubo {count} avisos, que no impiden publicar.")
    )
    steps = {warning: name for name, step in manifest.steps.items() for warning in step.warnings}
    rows = [(_capitalised(warning), steps[warning]) for warning in manifest.warnings]
    yield Table("Avisos", [Column("Aviso"), Column("Paso", Format.CODE)], rows)


def _capitalised(said: Problem) -> str:
    """In Spanish, with a capital unless it starts with a file's, a column's or a figure's name."""
    text = said.text("es")
    plain = not (said.file or said.column) and text.partition(" ")[0] in _OPENERS
    return text[0].upper() + text[1:] if plain else text


def _applied(manifest: Manifest) -> dict[str, CheckRecord]:
    """The contract of a table that was not received has checked nothing."""
    return {
        name: check
        for name, check in manifest.checks.items()
        if not name.startswith(_CONTRACT) or not check.passed or manifest.intake.get(name.removeprefix(_CONTRACT))
    }


def _checks(manifest: Manifest, labels: Mapping[str, str]) -> Table:
    rows, checks = [], _applied(manifest)
    unused = [name.removeprefix(_CONTRACT) for name in manifest.checks if name not in checks]
    for name, check in checks.items():
        table = name.removeprefix(_CONTRACT)
        label = f"Contrato de {table}" if table != name else labels.get(name, name.replace("_", " ").capitalize())
        rows.append((label, "✓ Cumple" if check.passed else "✗ No cumple", _capitalised(Problem(check.detail))))
    note = f"Tablas opcionales que no se recibieron: {', '.join(unused)}." if unused else ""
    return Table("Controles", [Column("Control"), Column("Resultado"), Column("Detalle")], rows, note=note)


def _parameters(manifest: Manifest) -> Iterator[Block]:
    name, value = Column("Parámetro", Format.CODE), Column("Valor", Format.PLAIN)
    given = {key: record for key, record in manifest.parameters.items() if record.overridden}
    if not given:
        yield Text("Ningún parámetro se modificó: todos tienen el valor que las reglas fijan para la fecha del cierre.")
    yield Table(
        "Parámetros fijados por la entidad",
        [name, value, Column("Valor de las reglas", Format.PLAIN), Column("Fundamento")],
        [
            (key, _value(record.value), "no tiene" if record.default is None else _value(record.default), record.source)
            for key, record in given.items()
        ],
        sheet="Parámetros fijados",
    )
    yield Table(
        "Lecturas en vigor",
        [name, value, Column("Lectura")],
        [(key, record.value, _reading(record)) for key, record in manifest.parameters.items() if record.reading],
        note="Una lectura resuelve un punto que la norma deja abierto. Cada una es un parámetro de cierre.yaml.",
    )


def _value(value: float | str) -> Cell:
    """No year, rate or count is so large, so it is an amount."""
    return Shown(value, Format.MONEY) if isinstance(value, float) and abs(value) >= _AMOUNT else value


def _reading(record: ParameterRecord) -> str:
    """A reading describes the rules' own value, so it must not pass for a value that replaced it."""
    changed = record.overridden and record.default not in (None, record.value)
    return ("Modificada por la entidad. Sin el cambio: " if changed else "") + (record.reading or "")


def _files(manifest: Manifest) -> Table:
    rows = [
        (record.get("file"), table, record.get("rows_in"), record.get("rows_loaded"), _how_read(record))
        for table, files in manifest.intake.items()
        for record in files
    ]
    columns = [
        Column("Archivo", Format.CODE),
        Column("Tabla", Format.CODE),
        Column("Filas", Format.INTEGER),
        Column("Cargadas", Format.INTEGER),
        Column("Cómo se leyó"),
    ]
    return Table("Lectura de los archivos", columns, rows)


def _how_read(record: Mapping[str, Any]) -> str:
    facts = [" ".join(filter(None, [record.get("format"), record.get("encoding")])).upper()]
    if "sheet" in record:
        facts.append(f"hoja {record['sheet']}")
    if "separator" in record:
        facts.append(f"separado por {_SEPARATORS.get(record['separator'], record['separator'])}")
    if (record.get("header_row") or 0) > 1:
        facts.append(f"encabezado en la fila {record['header_row']}")
    facts += [
        f"omitidas {count:,} {_SKIPPED.get(kind, kind)}" for kind, count in record.get("rows_skipped", {}).items()
    ]
    facts += [
        f"da {days['rows']:,} días de {table}, del {days['first']} al {days['last']}"
        for table, days in record.get("derived", {}).items()
    ]
    found = defaultdict(list)
    for column, inferred in record.get("columns", {}).items():
        for key, value in inferred.items():
            found[key].append((column, value))
    for key, wording in _INFERRED.items():
        facts += dict.fromkeys(wording.format(_TOKENS.get(value, value)) for _, value in found[key])
    mapping = record.get("mapping", {})
    headers = dict(found["header"])
    facts += [f"«{header}» como {column}" for column, header in headers.items() if column not in mapping]
    for column, rule in mapping.items():
        if isinstance(rule, list):
            groups = (", ".join(_mapped(name, own) for name, own in group.items()) for group in rule)
            facts += [f"grupo con {group}" for group in groups]
            facts.append(f"{sum(record.get('group_rows', ())):,} filas salieron de los grupos")
        else:
            facts.append(_mapped(column, {"de": headers.get(column, column), **rule}))
    facts += [f"{column} con su valor por omisión en {count:,}" for column, count in found["defaults"]]
    return "; ".join(facts)


def _mapped(column: str, rule: Mapping[str, Any]) -> str:
    if "fijo" in rule:
        return f"{column} siempre «{rule['fijo']}»"
    headers = [rule["de"]] if isinstance(rule["de"], str) else rule["de"]
    text = f"{' + '.join(f'«{header}»' for header in headers)} como {column}"
    if "escala" in rule:
        text += f" ({_SCALES.get(rule['escala'], 'en ' + rule['escala'])})"
    if codes := [
        f"{code or 'vacío'} = {value if value != '' else 'vacío'}" for code, value in rule.get("valores", {}).items()
    ]:
        text += f" ({', '.join(codes)})"
    return text


def _sums(manifest: Manifest) -> Table:
    rows = [
        (record.get("file"), column, total)
        for files in manifest.intake.values()
        for record in files
        for column, total in record.get("sums", {}).items()
    ]
    columns = [Column("Archivo", Format.CODE), Column("Columna", Format.CODE), Column("Suma", Format.MONEY)]
    return Table("Cifras de control", columns, rows, note="Sumas de lo cargado, para cotejar con el sistema de origen.")


def _hashes(version: Version) -> Iterator[Block]:
    manifest = version.manifest
    yield Text(
        f"Calculado con calce {manifest.package_version}. La orden calce verify coteja estas huellas con los archivos "
        "conservados, y calce explain muestra la fórmula, el fundamento y los insumos de cada cifra."
    )
    rows: list[Sequence[Cell]] = [("Versión",), ("manifest.json", None, version.sha256)]
    for label, link in (
        ("Parte de", manifest.prior),
        ("Sigue a" if version.is_study else "Sustituye a", manifest.replaces),
    ):
        if link is not None:
            rows.append((f"{label} {link.tipo} {link.periodo} v{link.version}", None, link.sha256))
    rows += [("Código de calce", None, manifest.code_sha256), ("Entradas",)]
    rows += [(name, None, record.sha256) for name, record in manifest.inputs.items()]
    rows += [("Tablas publicadas",), *((name, record.rows, record.sha256) for name, record in manifest.tables.items())]
    columns = [Column("Objeto"), Column("Filas", Format.INTEGER), Column("SHA-256", Format.CODE)]
    yield Table("Huellas", columns, rows)
