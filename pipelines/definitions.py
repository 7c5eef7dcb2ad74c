"""The Dagster code location that `workspace.yaml` names."""

import dagster as dg

from calce.assets.session import RESOURCE
from calce.kinds import KINDS
from calce.pipelines import extraction, overview, schedules, sensors
from calce.pipelines.jobs import alert, close_resource, graph_definitions

defs = dg.Definitions.merge(
    *(graph_definitions(KINDS[tipo].graph()) for tipo in KINDS),
    dg.Definitions(
        assets=[overview.OVERVIEW],
        jobs=[alert, extraction.extraction],
        sensors=[sensors.bandeja, sensors.estado_de_periodos, sensors.aviso_de_falla, sensors.corridas_interrumpidas],
        schedules=[schedules.cierre_atrasado, extraction.extraccion_programada],
        resources={RESOURCE: close_resource},
        # Steps share one DuckDB connection, and starting a process for each would cost more than they do.
        executor=dg.in_process_executor,
    ),
)
