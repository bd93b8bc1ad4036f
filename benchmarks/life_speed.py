"""What the life curves add to a refresh of a million poles, over release 1.0's. Needs git.

Each release loads the same simulated fleet, and is stopped once its life curves are fitted. They
are fitted alone, without the strength that a refresh works out beside them.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

from .measure import show
from .refreshes import beside_first_release

_TIMED = """
import os, pathlib, sys, time
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does
from polewise.flows import analysis
from polewise.flows.refreshing import run_refresh
from polewise.flows.request import Request

started = []
if hasattr(analysis, "STRUCTURE"):
    del analysis.STAGES["structure"]

def note(step):
    if started:
        print([time.perf_counter() - started[0], time.process_time() - started[1]], flush=True)
        os._exit(0)
    if step.startswith("Fitting life curves"):
        started.extend([time.perf_counter(), time.process_time()])

inputs, out = map(pathlib.Path, sys.argv[1:])
out.mkdir()
run_refresh(Request((inputs,), out / "polewise.duckdb", None, 2026, None, out), note)
"""


def _seconds(code: Path, inputs: Path, out: Path) -> list[float]:
    """The wall and processor time of the life stage of the package in the folder `code`."""
    arguments = [sys.executable, "-P", "-c", _TIMED, str(inputs), str(out)]
    printed = subprocess.check_output(arguments, env=os.environ | {"PYTHONPATH": str(code)})
    return list(json.loads(printed.splitlines()[-1]))


def life_curves(folder: Path, poles: int = 1_000_000) -> None:
    """The whole life stage, with its backtest, under this release and the first."""
    here = Path(__file__).resolve().parents[1]
    inputs = beside_first_release(folder, poles)
    old = _seconds(folder, inputs, folder / "old")
    new = _seconds(here.parent, inputs, folder / "new")
    show(
        f"Fitting life curves, {poles:,} poles",
        f"{new[0]:.1f} s ({new[1]:.1f} s of processor time); "
        f"release 1.0 {old[0]:.1f} s ({old[1]:.1f} s)",
    )
