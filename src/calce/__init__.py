"""calce closes the books on Mexican pensions.

The stable interface is the command line, the feed columns, the published tables and
`calce.pipelines.definitions.defs`. Every other module is internal.
"""

import os

from calce.core.release import VERSION

__version__ = VERSION

# Feeds hold personal data, so no library may report home unless the user has turned it on.
os.environ.setdefault("GX_ANALYTICS_ENABLED", "false")
os.environ.setdefault("DAGSTER_DISABLE_TELEMETRY", "1")
