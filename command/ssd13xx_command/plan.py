# SPDX-License-Identifier: GPL-2.0-only
"""Changes to files: gathered in memory, shown, and then made whole or not at all."""

from __future__ import annotations

import contextlib
import difflib
import fcntl
import os
import signal
import stat
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .system import Refusal, at


class Plan:
    """None stands for a file that is not there."""

    def __init__(self) -> None:
        self.before: dict[str, bytes | None] = {}
        self.after: dict[str, bytes | None] = {}

    def read(self, path: str) -> bytes | None:
        if path not in self.before:
            self.before[path] = _contents(at(path))
        return self.after.get(path, self.before[path])

    def write(self, path: str, contents: bytes | None) -> None:
        """Files reach the disk in the order of their last writes."""
        self.read(path)
        self.after.pop(path, None)
        self.after[path] = contents

    def changed(self) -> list[str]:
        return [path for path, contents in self.after.items() if contents != self.before[path]]

    def new_folders(self) -> set[str]:
        files = [Path(path) for path in self.changed() if self.after[path] is not None]
        return {str(up) for file in files for up in file.parents if not at(str(up)).exists()}

    def describe(self, path: str) -> str:
        old, new = self.before[path], self.after[path]
        if new is None:
            return f"Delete {path}"
        title = f"{'Create' if old is None else 'Change'} {path}"
        if not path.endswith((".dtbo", ".json")):
            old_lines, new_lines = (
                text.decode(errors="replace").splitlines() for text in (old or b"", new)
            )
            lines = list(difflib.unified_diff(old_lines, new_lines, n=1, lineterm=""))[2:]
            title += "".join(f"\n    {line}" for line in lines if not line.startswith("@@"))
        return title

    def carry_out(self) -> None:
        with _undisturbed():
            for path, contents in self.before.items():
                if _contents(at(path)) != contents:
                    raise Refusal(f"{path} has changed meanwhile, so nothing was done; try again")
            folders = self.new_folders()
            begun = []
            try:
                for path in self.changed():
                    begun.append(path)
                    _replace(at(path), self.after[path])
            except OSError as error:
                outcome = self._roll_back(begun)
                remove_empty(folders)
                raise Refusal(f"cannot write {begun[-1]}: {error.strerror}; {outcome}") from None

    def _roll_back(self, paths: list[str]) -> str:
        for path in reversed(paths):
            try:
                if _contents(at(path)) != self.before[path]:
                    _replace(at(path), self.before[path])
            except OSError:
                # What was written earlier stays too, as this file may name it.
                return f"{path} could not be put back either, so run this again"
        return "nothing was changed"


def remove_empty(folders: set[str]) -> None:
    for folder in sorted(folders, reverse=True):
        with contextlib.suppress(OSError):
            at(folder).rmdir()


def _contents(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return None


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keeps other runs of this command waiting."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


@contextlib.contextmanager
def _undisturbed() -> Iterator[None]:
    with locked(at("/")):
        stops = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, stops)
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)


def _replace(link: Path, contents: bytes | None) -> None:
    path = link.resolve()
    if contents is None:
        path.unlink()
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor, draft = tempfile.mkstemp(prefix=".ssd13xx", dir=path.parent)
        try:
            with open(descriptor, "wb") as file:
                file.write(contents)
                file.flush()
                _copy_ownership(path, descriptor, contents.startswith(b"#!"))
                os.fsync(descriptor)
            os.replace(draft, path)
        except OSError:
            os.unlink(draft)
            raise
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def _copy_ownership(original: Path, descriptor: int, is_script: bool) -> None:
    # FAT has no owners or modes to keep.
    with contextlib.suppress(PermissionError):
        if original.exists():
            status = original.stat()
            os.fchmod(descriptor, stat.S_IMODE(status.st_mode))
            os.fchown(descriptor, status.st_uid, status.st_gid)
        else:
            os.fchmod(descriptor, 0o755 if is_script else 0o644)
