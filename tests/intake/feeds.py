"""Small feeds, and what the intake makes of them."""

import io
import tempfile
from dataclasses import dataclass
from pathlib import Path

import xlsxwriter

from calce.core.messages import Message
from calce.intake import validation
from calce.intake.feed import Intake
from calce.intake.rejects import grouped
from calce.store.database import connect

SETTINGS = "tipo: aseguradora\nentidad: Ejemplo\nperiodo: 2025Q1\n"
POLICIES = "poliza,seguro,fecha_emision,cuantia_basica,pmg\n"
MEMBERS = "poliza,integrante,parentesco,sexo,fecha_nacimiento,invalido\n"
HOLDINGS = "instrumento,monto,tasa,plazo_dias,valuacion\n"
BODY = "Año 1,100.5,0.05,90,mercado\nB2,200.25,0.04,180,vencimiento\n"
CLEAN = HOLDINGS + BODY
ROWS = [("Año 1", 100.5, 0.05, 90, "mercado"), ("B2", 200.25, 0.04, 180, "vencimiento")]


@dataclass
class Loaded:
    con: object
    intake: Intake
    root: Path

    def rows(self, table):
        return self.con.execute(f"SELECT * EXCLUDE (_archivo, _fila) FROM {table}").fetchall()

    def column(self, table, name):
        return [value for (value,) in self.con.execute(f"SELECT {name} FROM {table}").fetchall()]

    @property
    def rejects(self):
        """(fila, columna, causa) of each fault of the load."""
        rows = self.con.execute("SELECT fila, columna, causa FROM _rechazos ORDER BY ALL").fetchall()
        return [(row, column, str(Message.from_json(cause))) for row, column, cause in rows]

    @property
    def said(self):
        """Every word of the load's faults."""
        return "\n".join(map(str, grouped(self.con, "_rechazos")))

    @property
    def warned(self):
        return "\n".join(map(str, self.intake.warnings))

    def validate(self, **options):
        return validation.validate(self.con, self.intake.tipo, self.root / "rechazos" / "feed.csv", **options)


def feed(root, files, settings="", tipo="aseguradora"):
    """An intake over a new folder of `files`, each text or bytes, with nothing loaded yet."""
    root = Path(tempfile.mkdtemp(dir=root))
    for name, content in ({"cierre.yaml": SETTINGS.replace("aseguradora", tipo) + settings} | files).items():
        path = root / "feed" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    con = connect(threads=1)
    return Loaded(con, Intake(con, tipo, root / "feed", root / "archive"), root)


def load(root, settings="", **tables):
    """Load each of `tables`. Its content, not the suffix that it gets here, tells its format."""
    loaded = feed(root, {f"{name}.csv": content for name, content in tables.items()}, settings)
    for name in tables:
        loaded.intake.load(name)
    return loaded


def workbook(**sheets):
    """The bytes of a workbook. A sheet is a list of rows, or a function that writes on it."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy", "in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if callable(rows):
                rows(sheet)
            else:
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
    return file.getvalue()


def read(loaded):
    assert not loaded.rejects
    return loaded.con.execute("SELECT instrumento, monto, tasa, plazo_dias, valuacion FROM inversiones").fetchall()


def record(loaded):
    return loaded.intake.records["inversiones"][0]


def split(text):
    return [line.split(",") for line in text.splitlines()]
