"""Finished work in the user's cache folder, as the page receives it. Any fault here only costs doing the work again.

An entry is a file with a checksum on its first line and JSON after that. It appears whole or not at all, so several
servers can share the folder.
"""

import contextlib
import hashlib
import importlib.metadata
import os
import platform
import re
import sys
from pathlib import Path
from typing import NamedTuple

import platformdirs

from weaklink import core, dashboard
from weaklink.core import WeaklinkError
from weaklink.core.saved.files import write_atomically

# The five runs and the verdicts of the grid take 0.2 MB. Each write lists the folder, so the count is bounded too.
_MOST_BYTES, _MOST_ENTRIES = 256 << 20, 2000
_LARGEST_SHARE = 1 / 4  # Of the bytes, so that one entry cannot push all others out.
_DECIDING_LIBRARIES = ("numpy", "scipy", "numba", "llvmlite", "networkx")
_OWN_FILE = re.compile(r"[0-9a-f]{16}-[0-9a-f]{32}\.result|\.[0-9a-f]{16}\.part")  # A killed writer leaves a .part.


def code_version() -> str:
    """Changes with the source, the bundled networks, and whatever else decides a result."""
    digest = hashlib.sha256(repr((sys.version, sys.platform, platform.machine())).encode())
    for library in _DECIDING_LIBRARIES:
        with contextlib.suppress(importlib.metadata.PackageNotFoundError):
            digest.update(f"{library} {importlib.metadata.version(library)}".encode())
    for package in (core, dashboard):
        root = Path(package.__path__[0])
        for path in sorted([*root.rglob("*.py"), *root.glob("datasets/*.gz")]):
            with contextlib.suppress(OSError):  # Such as an editor's dangling link.
                digest.update(path.relative_to(root).as_posix().encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


class ResultCache:
    """An entry goes by the `network`'s key, and by a `question` that holds all else that decides the answer."""

    def __init__(self, folder: Path, code: str, most_bytes: int = _MOST_BYTES, most: int = _MOST_ENTRIES) -> None:
        self._folder, self._code, self._most_bytes, self._most = folder, code, most_bytes, most

    @staticmethod
    def of_user() -> "ResultCache":
        return ResultCache(platformdirs.user_cache_path("weaklink", appauthor=False) / "results", code_version())

    def knows(self, network: str) -> bool:
        """Whether this code has worked on the network before."""
        with contextlib.suppress(OSError):
            return any(self._folder.glob(f"{self._prefix(network)}-*"))
        return False

    def get(self, network: str, question: str) -> bytes | None:
        path = self._path(network, question)
        try:
            if not path.is_file() or path.stat().st_size > self._most_bytes:
                return None
            checksum, _, content = path.read_bytes().partition(b"\n")
        except OSError:
            return None
        if checksum != _checksum(path, content):
            return None
        with contextlib.suppress(OSError):
            os.utime(path)
        return content

    def put(self, network: str, question: str, content: bytes) -> None:
        if len(content) > _LARGEST_SHARE * self._most_bytes:
            return
        path = self._path(network, question)
        entry = _checksum(path, content) + b"\n" + content
        with contextlib.suppress(OSError, WeaklinkError):
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._make_room(len(entry))
            if not path.is_symlink() and (path.is_file() or not path.exists()):  # Never write through to elsewhere.
                write_atomically(path, entry)

    def _make_room(self, size: int) -> None:
        """The least recently used go first."""
        entries = []
        for path in self._folder.iterdir():
            if _OWN_FILE.fullmatch(path.name):
                with contextlib.suppress(OSError):  # Another server may have just removed it.
                    facts = path.lstat()
                    entries.append((facts.st_mtime_ns, facts.st_size, path))
        for count, (_, own_size, path) in enumerate(sorted(entries, reverse=True), 2):
            size += own_size
            if count > self._most or size > self._most_bytes:
                with contextlib.suppress(OSError):
                    path.unlink()

    def _prefix(self, network: str) -> str:
        return _hashed(self._code + network)[:16]

    def _path(self, network: str, question: str) -> Path:
        return self._folder / f"{self._prefix(network)}-{_hashed(repr((self._code, network, question)))[:32]}.result"


class Entry(NamedTuple):
    """One place in a cache."""

    cache: ResultCache
    network: str
    question: str

    def get(self) -> bytes | None:
        return self.cache.get(self.network, self.question)

    def put(self, content: bytes) -> None:
        self.cache.put(self.network, self.question, content)


def _hashed(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()


def _checksum(path: Path, content: bytes) -> bytes:
    """With the name, so that a whole entry in the wrong place is damage too."""
    return hashlib.sha256(path.name.encode() + content).hexdigest().encode()
