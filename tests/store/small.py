"""The smallest close that can be published, for testing the store by itself."""

from calce.core.periods import Period
from calce.rules.parameters import Settings
from calce.store.intent import Intent
from calce.store.publish import publish
from calce.store.workspace import Workspace


def open_small(home, value, periodo="2008Q1"):
    period = Period.parse(periodo)
    work = Workspace(home, "aseguradora", period, threads=1)
    work.discard()
    with work.step("first"):
        work.inputs.mkdir()
        (work.inputs / "cierre.yaml").write_text(str(value))
        prior = home.predecessor("aseguradora", period)
        work.open(
            entidad="E", reglas="cmg_2009", synthetic=True, settings={}, parameters=Settings({}), intake={}, prior=prior
        )
    with work.step("second", ["first"]):
        work.write("saldos", {"concepto": ["rmp"], "valor": [value]})
    work.record_check("sound", "second", True, "")
    return work


def finish(work, reason=None, restate=False):
    return publish(work, Intent(reason, restate), ["first", "second"], ["sound"])


def publish_small(home, value, reason=None, before_publishing=lambda: None, periodo="2008Q1"):
    work = open_small(home, value, periodo)
    before_publishing()
    publication = finish(work, reason)
    work.discard()
    return publication
