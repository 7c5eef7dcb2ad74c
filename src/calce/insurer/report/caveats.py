"""What a report must say beside a year's sums and a split by institute."""

from calce.insurer.closing.caveats import Caveats
from calce.insurer.feed.year_so_far import stored_figures, year_so_far
from calce.insurer.rule_sets import rule_set
from calce.reports.model import Text
from calce.store.home import Home, Version


def notes(home: Home, version: Version) -> list[Text]:
    """Read from the closes, so that a version whose labels carry no caveat gets them too."""
    year = year_so_far(home, version.manifest, stored_figures(version))
    said = (warning.text("es") for warning in Caveats.of(rule_set(version.manifest.reglas), year).warnings())
    return [Text(f"{text[0].upper()}{text[1:]}.", "note") for text in said]
