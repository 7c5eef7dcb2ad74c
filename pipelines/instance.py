"""The home's own Dagster instance, where command-line closes and the web UI keep their runs."""

from pathlib import Path

from calce.store.files import replace_text
from calce.store.home import Home

INSTANCE = "dagster"
_FIRST_SETTINGS = """\
# Feeds hold personal data, so nothing is reported to Dagster's makers.
telemetry:
  enabled: false
nux:
  enabled: false
# One run at a time, in the order asked: each period opens from the one before.
concurrency:
  runs:
    max_concurrent_runs: 1
run_queue:
  dequeue_interval_seconds: 1
"""
SETTINGS = f"""\
{_FIRST_SETTINGS}# Steps print nothing, and capturing it would start four more processes for each run.
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
"""
WORKSPACE = """\
load_from:
  - python_module:
      module_name: calce.pipelines.definitions
      location_name: calce
"""


def instance_folder(home: Home) -> Path:
    """The folder to use as `DAGSTER_HOME`. Its two YAML files are the user's once they edit them."""
    folder = home.root / INSTANCE
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in (("dagster.yaml", SETTINGS), ("workspace.yaml", WORKSPACE)):
        if not (folder / name).exists() or (folder / name).read_bytes() == _FIRST_SETTINGS.encode():
            replace_text(folder / name, text)
    return folder
