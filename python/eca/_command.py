"""Finds and runs the executable."""

from __future__ import annotations

import functools
import importlib.util
import os
import re
import signal
import subprocess
import sys
import sysconfig
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import IO

FilePath = str | os.PathLike[str]

_FAILURE, _USAGE = 1, 2
_ANSWERS = (0, 3, 4)  # solved, infeasible, different


class Error(Exception):
    """eca refused its input, or failed. The message is eca's own."""

    __module__ = "eca"


class EcaWarning(UserWarning):
    """Something to know about a valid case or result."""

    __module__ = "eca"


@dataclass
class Output:
    stdout: str
    stderr: str
    interrupted: bool

    def notes(self) -> list[str]:
        """Return the warnings among the printed lines, and what a conversion lost."""
        lines = (self.stdout + "\n" + self.stderr).splitlines()
        return [line.removeprefix("warning: ") for line in lines if line.startswith(("warning: ", "lost: "))]


@functools.cache
def executable() -> Path:
    """Return the executable that was installed with this package, whatever is on PATH."""
    name = "eca.exe" if sys.platform == "win32" else "eca"
    site = Path(__file__).parent.parent
    paths = sysconfig.get_paths()
    if Path(paths["platlib"]) == site and (usual := Path(paths["scripts"], name)).is_file():
        return usual
    if (in_target := site / "bin" / name).is_file():
        return in_target

    from importlib import metadata  # slow, and so the last resort

    for distribution in metadata.distributions(name="eca-solver"):
        for file in distribution.files or []:
            if file.name == name and (path := Path(str(file.locate()))).is_file():
                return path
    raise Error("the eca executable is missing; install the package eca-solver again")


@functools.cache
def _highs() -> dict[str, str]:
    spec = importlib.util.find_spec("highsbox")
    if spec is None or spec.origin is None:
        return {}
    folder = Path(spec.origin).parent / "highs_dist" / ("bin" if sys.platform == "win32" else "lib")
    return {"ECA_HIGHS": str(folder)} if folder.is_dir() else {}


def _words(flags: Mapping[str, object]) -> list[str]:
    words = []
    for name, value in flags.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif isinstance(value, list | tuple):
            values = [",".join(value)] if name == "fix" else value
            words += [f"{flag}={each}" for each in values]
        elif isinstance(value, date):
            words.append(f"{flag}={value:%Y-%m-%d}")
        elif isinstance(value, timedelta) and name in ("step", "real_time_look_ahead"):
            words.append(f"{flag}={value / timedelta(minutes=1):g}")
        elif isinstance(value, timedelta):
            words.append(f"{flag}={value.total_seconds()}s")
        elif value is not None and value is not False:
            words.append(f"{flag}={os.fspath(value) if isinstance(value, os.PathLike) else value}")
    return words


def run(command: str, paths: Sequence[FilePath], flags: Mapping[str, object], stdin: bytes = b"") -> Output:
    """Run a command. The first Ctrl-C asks it for what it has; if that is nothing, Python is interrupted too."""
    words = [str(executable()), command, *_words(flags), "--", *(os.fspath(path) for path in paths)]
    # Files, unlike pipes, lose nothing when the wait is interrupted.
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        source.write(stdin)
        source.seek(0)
        code, interrupted = _wait(_start(words, source, out, err))
        output = Output(_text(out), _text(err), interrupted)
    if code in _ANSWERS:
        return output
    if interrupted:
        raise KeyboardInterrupt
    message = _PROGRESS.sub("", output.stderr).strip()
    if code not in (_FAILURE, _USAGE) or not message:
        message = f"eca ended with the code {code}\n{message}".strip()
    raise Error(unplaced(message))


_PROGRESS = re.compile(r"(?m)^(?:(?:\d+[hms])+  |\d+ of \d+ days done).*\n")


def _start(words: list[str], stdin: IO[bytes], stdout: IO[bytes], stderr: IO[bytes]) -> subprocess.Popen[bytes]:
    """Keep the terminal's Ctrl-C from eca, which would take a second one, from us, as an order to end at once."""
    variables = {**_highs(), **{name: value for name, value in os.environ.items() if value or name != "ECA_HIGHS"}}
    group = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
    return subprocess.Popen(
        words, stdin=stdin, stdout=stdout, stderr=stderr, env=variables, start_new_session=True, creationflags=group
    )


def _wait(process: subprocess.Popen[bytes]) -> tuple[int, bool]:
    try:
        try:
            return _exit_code(process), False
        except KeyboardInterrupt:
            process.send_signal(getattr(signal, "CTRL_BREAK_EVENT", signal.SIGINT))
            return _exit_code(process), True
    finally:
        if process.poll() is None:
            process.kill()
            process.wait()


def _exit_code(process: subprocess.Popen[bytes]) -> int:
    # On Windows a wait with no end is deaf to Ctrl-C. Elsewhere a timed one polls, which is slow.
    while True:
        try:
            return process.wait(0.1 if sys.platform == "win32" else None)
        except subprocess.TimeoutExpired:
            continue


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode("utf-8", errors="replace")


def unplaced(message: str) -> str:
    """Drop the places in a case that was sent from memory: they mean nothing to its user."""
    return re.sub(r"(?m)^(?:eca: )?(?:standard input(?::\d+)*: )?", "", message)


def warn(messages: Iterable[str]) -> None:
    """Issue warnings at the first line outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(unplaced(message), EcaWarning, stacklevel=level)
