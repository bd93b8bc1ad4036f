"""Time Polewise and its peers: `python -m benchmarks.speed [PART...]`. Needs Linux or macOS."""

import argparse
import os
import platform
import tempfile
from pathlib import Path

from . import app, life_speed, models, refreshes

PARTS = {
    part.__name__: part
    for part in (
        *(refreshes.demo, refreshes.million, refreshes.first_release),
        life_speed.life_curves,
        *(refreshes.five_million, refreshes.yearly),
        *(app.app_demo, app.app_million),
        *(models.fits, models.probability, models.cascade),
    )
}


def main() -> None:
    """Run the parts asked for, or all of them."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    chosen = parser.parse_args().parts or list(PARTS)
    if unknown := set(chosen) - PARTS.keys():
        parser.error(f"no such part: {', '.join(unknown)}. Choose from {', '.join(PARTS)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    print("All data is simulated.\n\n| work | measured |\n|---|---|")
    for name in chosen:
        with tempfile.TemporaryDirectory() as folder:
            PARTS[name](Path(folder))


if __name__ == "__main__":
    main()
