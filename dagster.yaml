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
# Steps print nothing, and capturing it would start four more processes for each run.
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
