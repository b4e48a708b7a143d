"""Finding the command, and running it in a folder that is gone afterwards."""

import functools
import importlib.metadata
import json
import os
import subprocess
import sys
import tempfile
import traceback
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._options import flags

# The exit codes after which there is a result: solved, stopped short, and infeasible or unbounded.
_SOLVED, _STOPPED, _NO_OPTIMUM = 0, 3, 4

# How long a command that was told to stop may take to tidy up, before it is killed.
_GRACE_SECONDS = 2


class BrambleError(Exception):
    """The command refused its input or an option, or failed. The message is the command's."""


class BrambleWarning(UserWarning):
    """A note from the command, or word that it stopped short."""


@dataclass(frozen=True)
class Outcome:
    """What a command printed. docs/commands.md has the keys of the JSON."""

    json: dict[str, Any]
    summary: str
    stopped_short: bool


def warn(message: str) -> None:
    """Warn at the line that called into this package."""
    frames = traceback.walk_stack(sys._getframe())
    level = next((i for i, (frame, _) in enumerate(frames, 1) if frame.f_globals.get("__package__") != __package__), 1)
    warnings.warn(message, BrambleWarning, stacklevel=level)


@functools.cache
def _installed() -> Path:
    name = "bramble.exe" if os.name == "nt" else "bramble"
    places = [Path(__file__).parent.parent / "bin" / name]  # pip install --target, whose record is wrong
    for distribution in importlib.metadata.distributions(name="bramble-sdp"):
        places += [Path(file.locate()) for file in distribution.files or () if file.name == name]
    for place in places:
        if place.is_file():
            return place.resolve()
    raise BrambleError("the command bramble is missing: install bramble-sdp again, or give its path in BRAMBLE_COMMAND")


@contextmanager
def scratch() -> Iterator[Path]:
    """A private folder for the files of one call."""
    with tempfile.TemporaryDirectory(prefix="bramble-") as folder:
        yield Path(folder)


def run(folder: Path, arguments: list[str], options: Mapping[str, object]) -> Outcome:
    """Run the command in the folder, and end it if this call is interrupted."""
    chosen = os.environ.get("BRAMBLE_COMMAND")
    binary = Path(chosen).absolute() if chosen else _installed()
    words = [str(binary), *arguments, *flags(options), "--json", "--quiet", "--summary=summary.txt"]
    pipe = subprocess.PIPE
    with subprocess.Popen(words, cwd=folder, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe) as child:
        try:
            output, errors = child.communicate()
        except BaseException:
            _stop(child)
            raise
    if child.returncode not in (_SOLVED, _STOPPED, _NO_OPTIMUM) or not output:
        raise BrambleError(_message(errors.decode(errors="replace")) or f"the command ended with the code {child.returncode}")
    summary = (folder / "summary.txt").read_text(encoding="utf-8")
    return Outcome(json.loads(output), summary.rstrip(), child.returncode == _STOPPED)


def _stop(child: subprocess.Popen[bytes]) -> None:
    try:
        child.terminate()
        child.communicate(timeout=_GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()


def _message(errors: str) -> str:
    """The error alone, without the notes before it or the pointer to --help."""
    lines = [line for line in errors.splitlines() if not line.startswith(("note: ", "Run 'bramble "))]
    return "\n".join(lines).removeprefix("bramble: ")
