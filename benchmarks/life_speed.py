"""What the life curves add to a refresh of a million poles, over release 1.0's. Needs git.

    python -m benchmarks.life_speed

Each release loads the same simulated fleet, and is stopped once its life curves are fitted.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from .measure import command, show
from .refreshes import write_fleet

_FIRST_RELEASE = "200ed04"
_TIMED = """
import os, pathlib, sys, time
from polewise.flows.refreshing import run_refresh
from polewise.flows.request import Request

started = []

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
    write_fleet(folder / "in", poles)
    settings = folder / "in" / "polewise.toml"
    settings.write_text(settings.read_text().partition("risk_zones")[0])
    command("git", "clone", here, folder / "polewise")
    command("git", "-C", folder / "polewise", "checkout", _FIRST_RELEASE)
    old = _seconds(folder, folder / "in", folder / "old")
    new = _seconds(here.parent, folder / "in", folder / "new")
    show(
        f"Fitting life curves, {poles:,} poles",
        f"{new[0]:.1f} s ({new[1]:.1f} s of processor time); "
        f"release 1.0 {old[0]:.1f} s ({old[1]:.1f} s)",
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        life_curves(Path(temporary))
