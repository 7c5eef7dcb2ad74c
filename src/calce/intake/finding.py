"""Which file or sheet holds a table: the one that cierre.yaml names, the one of its name, or one with its headers."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property

from calce.core.errors import InputRefused, Problem, refusal
from calce.core.messages import Message
from calce.core.names import fold, listed, shown
from calce.data_contracts import Contract, contracts
from calce.files import limits
from calce.files.formats import ORIGINALS, UNREADABLE
from calce.intake.folder import HELP_SHEET, Folder, Source
from calce.intake.mapping.plan import Plan
from calce.intake.recognition import Likeness, lookalikes
from calce.intake.settings import FeedSettings

# A larger file is not opened only to word a warning.
_GLANCE_BYTES = 20 * limits.MEGABYTE


def feed_contracts(tipo: str) -> Mapping[str, Contract]:
    return {terms.name: terms for terms in contracts(tipo) if terms.feed}


class Finder:
    """`recognised` has the tables that were found by their headers alone."""

    def __init__(self, folder: Folder, header: FeedSettings, feeds: Mapping[str, Contract]) -> None:
        self.folder, self.header, self.feeds = folder, header, feeds
        self.recognised: dict[str, Source] = {}
        self._alike: dict[tuple[str, Source], Likeness | None] = {}

    def find(self, name: str, required: bool) -> Source | None:
        if (source := self._named(name)) or not required:
            return source
        if name not in self.recognised:
            sheet = self.header.lectura.of(name).hoja
            spare = [each for each in self._spare() if sheet is None or fold(each.sheet or "") == fold(sheet)]
            if len(whole := [each for each, found in self._lookalikes(name, spare) if found.whole]) == 1:
                self.recognised[name] = whole[0]
        return self.recognised.get(name)

    def repeats_rows(self, name: str) -> bool:
        """Whether the table's file is that of a finer table, and so has a row for each of that one's."""
        key, source = set(self.feeds[name].key), self._located(name)
        finer = [terms for terms in self.feeds.values() if key and key < set(terms.key)]
        long = [terms.name for terms in finer if not Plan.of(terms, self.header.columnas).groups]
        return source is not None and source in map(self._located, long)

    def missing(self, name: str) -> InputRefused:
        cure = Message("lectura.agregue_la_tabla", tabla=name)
        spare = self._spare()
        alike = dict(self._lookalikes(name, spare))
        whole = [source for source, found in alike.items() if found.whole]
        close = self.folder.closest(self.feeds[name])
        # A file that another table reads may hold this one too.
        alike = alike or ({} if close else dict(self._lookalikes(name, self.folder.tables)))
        if len(whole) > 1:
            cure = Message("mapeo.varios_lo_parecen", tabla=name, archivos=listed(whole))
        elif alike:
            best = max(alike, key=lambda source: len(alike[source].known))
            cure = Message("mapeo.archivo_lo_parece", tabla=name, archivo=shown(best, 120))
        elif close:
            cure = Message("lectura.renombre_el_archivo", tabla=name, archivo=close)
        for book in self.folder.damaged:
            cure = Message("lectura.puede_estar_en_libro_danado", remedio=cure, archivo=book.file, causa=book.cause)
        return refusal(Message("lectura.falta_tabla"), file=name, cure=cure)

    def warnings(self, absent: list[str]) -> Iterator[Problem]:
        """Of what was recognised, and of what is left over, which may be one of the `absent` tables."""
        for name, source in self.recognised.items():
            yield Problem(Message("mapeo.reconocida_por_encabezados", tabla=name), shown(source, 120))
        unused = self.folder.unused()
        small = [
            source for source in self._spare() if {source, Source(source.file)} & {*unused} and self._small(source)
        ]
        guesses = {
            source if source in unused else Source(source.file): name
            for name in absent
            if not self.feeds[name].named_in_settings
            for source, found in self._lookalikes(name, small)
            if found.whole
        }
        guesses |= {close: name for name in absent if (close := self.folder.closest(self.feeds[name]))}
        for source in dict.fromkeys([*unused, *guesses]):
            cure = Message("lectura.dele_ese_nombre", tabla=guesses[source]) if source in guesses else None
            yield Problem(Message("lectura.archivo_sin_usar"), shown(source, 120), cure=cure)

    def _named(self, name: str) -> Source | None:
        reading = self.header.lectura.of(name)
        if reading.archivo:
            return Source(reading.archivo, reading.hoja) if reading.hoja else Source.parse(reading.archivo)
        found = self.folder.find(self.feeds[name])
        if reading.hoja:
            found = [Source(file) for file in dict.fromkeys(source.file for source in found)]
        readable = [source for source in found if not source.file.lower().endswith(UNREADABLE)]
        converted = [source for source in readable if not source.file.lower().endswith(ORIGINALS)]
        if converted or (reading.as_before and all(source.sheet for source in found)):
            found = readable = converted
        if len(readable) > 1:
            cause = Message("lectura.tabla_repetida", tabla=name)
            raise refusal(cause, file=str(readable[0]), value=", ".join(map(shown, readable)))
        if found and not readable:
            raise refusal(Message("archivo.formato_no_admitido"), file=found[0].file)
        return readable[0] if readable else None

    def _located(self, name: str) -> Source | None:
        """In the folder's own spelling, so that two can be compared."""
        with suppress(InputRefused):
            if source := self._named(name) or self.recognised.get(name):
                return self._spelt(Source(source.file, source.sheet or self.header.lectura.of(name).hoja))
        return None

    def _spelt(self, source: Source) -> Source:
        return Source(str(self.folder.path(source.file)), source.sheet and fold(source.sheet))

    @cached_property
    def _claimed(self) -> set[Source]:
        named = [source for terms in self.feeds.values() for source in self.folder.find(terms)]
        return {*named, *filter(None, map(self._located, self.feeds))}

    def _spare(self) -> list[Source]:
        """What no table has a claim to, whichever have been loaded."""
        claimed, spare = self._claimed | {*self.recognised.values()}, []
        for source in self.folder.tables:
            with suppress(InputRefused):
                forms = {source, Source(source.file), self._spelt(source), self._spelt(Source(source.file))}
                if not forms & claimed and fold(source.sheet or "") != HELP_SHEET:
                    spare.append(source)
        return spare

    def _small(self, source: Source) -> bool:
        return self.folder.path(source.file).stat().st_size <= _GLANCE_BYTES

    def _lookalikes(self, name: str, sources: list[Source]) -> list[tuple[Source, Likeness]]:
        new = [source for source in sources if (name, source) not in self._alike]
        plan = Plan.of(self.feeds[name], self.header.columnas)
        found = dict(lookalikes(self.folder, new, plan, self.header.lectura.of(name)))
        self._alike |= {(name, source): found.get(source) for source in new}
        return [(source, alike) for source in sources if (alike := self._alike[name, source])]
