"""The call that reports a failure.

A fault's message may quote a policy or a birth date, and a folder may be named after anything. So the notice is
built from calce's own words alone, and points to the run for the rest.
"""

import http.client
import json
import time
import urllib.request
from collections.abc import Mapping

import dagster as dg

from calce.core.errors import CalceError, system_cause
from calce.core.messages import Message
from calce.core.periods import Period
from calce.kinds import KINDS
from calce.pipelines.jobs import PARTITION_TAG, close_job_name

_EVENTS = {
    "corrida_fallida": Message("marcha.evento_corrida_fallida"),
    "cierre_atrasado": Message("marcha.evento_cierre_atrasado"),
    "entrega_detenida": Message("marcha.evento_entrega_detenida"),
    "vigilancia_fallida": Message("marcha.evento_vigilancia_fallida"),
}
_PAUSES = (0.0, 2.0, 5.0)
_TIMEOUT_SECONDS = 10


def notice(run: dg.DagsterRun) -> dict[str, str | None]:
    tags = run.tags
    event = next((name for name in _EVENTS if name == tags.get("calce/evento")), "corrida_fallida")
    closing = (name for name, kind in KINDS.items() if not kind.study)
    tipo = next(
        (name for name in closing if name == tags.get("calce/tipo") or run.job_name == close_job_name(name)), None
    )
    try:
        periodo = str(Period.parse(tags.get(PARTITION_TAG) or tags.get("calce/periodo")))
    except ValueError:
        periodo = None
    subject = " ".join(filter(None, (tipo, periodo)))
    text = str(
        Message(
            "marcha.notificacion", evento=_EVENTS[event], asunto=f" ({subject})" if subject else "", corrida=run.run_id
        )
    )
    return {"evento": event, "tipo": tipo, "periodo": periodo, "corrida": run.run_id, "text": text}


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A redirect would turn the call into an empty GET, to an address that nobody configured."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def post(address: str, body: Mapping[str, object]) -> None:
    """Try three times. The address often holds a secret, so no message repeats it."""
    if not address.startswith(("http://", "https://")):
        raise CalceError(Message("marcha.webhook_mal_escrito"))
    for pause in _PAUSES:
        time.sleep(pause)
        try:
            request = urllib.request.Request(address, json.dumps(body).encode(), {"Content-Type": "application/json"})
            urllib.request.build_opener(_NoRedirects).open(request, timeout=_TIMEOUT_SECONDS).close()
            return
        except (OSError, ValueError, http.client.HTTPException) as fault:
            cause = getattr(fault, "code", None) or system_cause(getattr(fault, "reason", fault))
    raise CalceError(Message("marcha.webhook_fallido", causa=cause))
