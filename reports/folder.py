"""Putting finished reports into the user's folder without losing anything that is there.

Reports are written in a hidden folder and then moved into place. A hidden list holds the hash of
each, and only a file that still has its listed hash is ever overwritten or removed.
"""

import hashlib
import json
import re
import shutil
import time
import unicodedata
import uuid
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from ..data_contracts.errors import PolewiseError
from ..sql.files import Notify, is_disk_full

_LIST = ".polewise-reports.json"
_DRAFT = ".polewise-draft-"
_ABANDONED_SECONDS = 3600
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)

Hashes = dict[str, list[str]]


@contextmanager
def draft_folder(out_dir: Path) -> Iterator[Path]:
    """A hidden folder inside `out_dir`, removed afterwards. A fault of the disk is explained."""
    try:
        out_dir.mkdir(parents=True, exist_ok=True)
        for left in out_dir.glob(f"{_DRAFT}*"):  # by a run that was killed
            if time.time() - left.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(left, ignore_errors=True)
        # Not mkdtemp: on Windows its files would keep their owner-only access when moved out.
        draft = out_dir / f"{_DRAFT}{uuid.uuid4().hex[:8]}"
        draft.mkdir()
        try:
            yield draft
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        if is_disk_full(error):
            raise PolewiseError(f"{out_dir}: the disk is full. Free some space.") from error
        raise PolewiseError(
            f"{out_dir}: cannot write there ({error.strerror or error}). Give --out a folder that "
            "you may write to."
        ) from error


def publish(drafts: list[Path], draft: Path, notify: Notify, *, complete: bool) -> list[Path]:
    """Move files out of the draft folder. A `complete` set also retires earlier reports."""
    out_dir = draft.parent
    listed = _read_list(out_dir)
    with ThreadPoolExecutor(2) as pool:
        hashed = zip(drafts, pool.map(_hash, drafts), strict=True)
        new = {path.relative_to(draft).as_posix(): [digest] for path, digest in hashed}
    # Listed before they move, so that after a kill both the old and the new are known as ours.
    known = listed | {name: listed.get(name, []) + hashes for name, hashes in new.items()}
    _write_list(draft, known)
    stale = [name for name in listed if complete and name not in new and name.endswith(".xlsx")]
    held = []
    # The stale go first: on Windows, NORTH.xlsx and its successor North.xlsx are one file.
    for name in [*stale, *new]:
        target = out_dir / name
        try:
            _keep_if_not_ours(target, known[name], notify)
            if name in new:
                target.parent.mkdir(exist_ok=True)
                (draft / name).replace(target)
                known[name] = new[name]
            else:
                target.unlink(missing_ok=True)
                del known[name]
        except PermissionError:
            held.append(str(target))
    _write_list(draft, known)
    if held:
        raise PolewiseError(
            f"{', '.join(held)}: open in Excel or another program, or read-only, and so out of "
            "date. The other files were written. Close it and run `polewise report` again."
        )
    return [out_dir / name for name in new]


def file_names(names: Iterable[str]) -> list[str]:
    """A name for each that every system accepts, and no two alike whatever the letter case."""
    taken: set[str] = set()
    stems = []
    for name in names:
        stem = re.sub(r"[^\w ()&,+-]", "_", unicodedata.normalize("NFKC", name))[:50].strip()
        if not stem or _DEVICES.fullmatch(stem) or stem[0] in "+-":
            stem = f"_{stem}"
        options = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
        stems.append(next(option for option in options if option.upper().casefold() not in taken))
        taken.add(stems[-1].upper().casefold())
    return stems


def _keep_if_not_ours(path: Path, hashes: list[str], notify: Notify) -> None:
    if not path.exists() or (path.is_file() and _hash(path) in hashes):
        return
    options = (path.with_stem(f"{path.stem} (earlier copy {number})") for number in count(1))
    kept = path.rename(next(option for option in options if not option.exists()))
    notify(f"{path} was edited, or is not from Polewise. It is kept as {kept.name}.")


def _hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _read_list(out_dir: Path) -> Hashes:
    """The list, or nothing if it is lost or damaged. A name outside the folder is dropped."""
    with suppress(FileNotFoundError, ValueError, AttributeError, TypeError):
        listed = json.loads((out_dir / _LIST).read_text(encoding="utf-8"))
        inside = re.compile(r"(regions/)?[^/\\:]+")
        return {name: list(hashes) for name, hashes in listed.items() if inside.fullmatch(name)}
    return {}


def _write_list(draft: Path, hashes: Hashes) -> None:
    (draft / _LIST).write_text(json.dumps(hashes, indent=1), encoding="utf-8")
    (draft / _LIST).replace(draft.parent / _LIST)
