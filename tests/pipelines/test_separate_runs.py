"""Steps launched in separate runs, as the web UI allows, where Dagster enforces no earlier check."""

import dagster as dg

from calce.kinds import KINDS
from calce.pipelines.definitions import defs
from calce.store.home import Home
from helpers import INSURER_2008, copy_feed

GRAPH = KINDS["aseguradora"].graph()
FEED, *STEPS = ([*step.keys] for step in GRAPH.steps)
PUBLISH = [GRAPH.key("publicacion")]


def launch(home, keys, feed=None):
    """The reasons for which the run failed, if it did."""
    config = {"home": str(home)} | ({"feed": str(feed)} if feed else {})
    result = defs.resolve_job_def("cierre_aseguradora").execute_in_process(
        asset_selection=keys,
        partition_key="2008Q1",
        run_config={"resources": {"cierre": {"config": config}}},
        instance=dg.DagsterInstance.ephemeral(),
        raise_on_error=False,
    )
    return " ".join(str(event.step_failure_data.error) for event in result.get_step_failure_events())


def test_steps_run_apart_publish_what_one_run_does_but_only_once_all_have_run(home_2008, tmp_path):
    early, late = ([key for keys in half for key in keys] for half in (STEPS[:3], STEPS[3:]))
    assert not launch(tmp_path, FEED + early, INSURER_2008 / "2008Q1")
    assert "is not current" in launch(tmp_path, PUBLISH)
    assert not launch(tmp_path, late + PUBLISH)
    (apart,), together = Home(tmp_path).versions(), Home(home_2008).versions()[0]
    assert apart.manifest.tables == together.manifest.tables


def test_a_check_that_failed_in_one_run_blocks_the_next(tmp_path):
    feed = copy_feed(INSURER_2008 / "2008Q1", tmp_path / "feed", polizas=("512.28", "-512.28"))
    assert launch(tmp_path / "home", FEED, feed)
    for keys in (STEPS[0], PUBLISH):
        assert "Step ingesta of 2008Q1 is not current" in launch(tmp_path / "home", keys)
    assert not Home(tmp_path / "home").versions()
