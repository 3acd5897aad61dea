"""A file's bytes, unpacked and decoded, with the choices made about how to read it."""

import bz2
import codecs
import contextlib
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePosixPath
from typing import IO, Any

from ..errors import LoadError
from .limits import SizeLimits

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
# Windows gives its five unassigned bytes the code points of the same number, so no two names can merge.
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_OTHER_FILES = {
    b"%PDF": "This is a PDF document, not a network file.",
    b"\x89PNG": "This is a picture, not a network file.",
    b"\xff\xd8\xff": "This is a picture, not a network file.",
    b"\xd0\xcf\x11\xe0": "This is an old or password-protected Office file. Save it as .xlsx or CSV.",
    b"{\\rtf": "This is a rich text document. Save it as plain text.",
    b"version https://git-lfs": "This is a Git LFS pointer, not the file itself. Fetch it with `git lfs pull`.",
    **{
        bytes([0x80, protocol]): "This is a Python pickle, which can run code when opened. Save it as GraphML."
        for protocol in range(2, 6)
    },
}
_PAPERWORK = re.compile(
    r"(^|/)(__MACOSX/|\.|readme|licen[cs]e|copying|meta\.|ent\.)|\.(md|pdf|html?|png|jpg|bib)$", re.I
)


@dataclass(frozen=True, kw_only=True)
class Choices:
    """None leaves a choice to the reader. See `load` for the meaning of each."""

    format: str | None = None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    header: int | None = None
    columns: tuple[str, str] | None = None


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes
    choices: Choices = field(default_factory=Choices)
    limits: SizeLimits = field(default_factory=SizeLimits)
    notes: list[str] = field(default_factory=list)

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @cached_property
    def text(self) -> str:
        """With \\n for every kind of line end."""
        for magic, cause in _OTHER_FILES.items():
            if self.data.startswith(magic):
                raise LoadError(cause)
        text = (
            self._decode()
            .lstrip("\ufeff")
            .rstrip("\x1a")
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace("\r", "\n")
        )
        if "\0" in text:
            raise LoadError(f"Line {line_at(text, text.index(chr(0)))}: This is binary data, not a network file.")
        if not text or text.isspace():
            raise LoadError("The file is empty.")
        if fence := re.match(r"\s*```\w*\n", text):  # Copied from a chat or a README.
            text = "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
        return text.replace("\n\ufeff", "\n")  # Joined files keep their marks.

    @cached_property
    def opening(self) -> str:
        """The start of the text without blank lines and comments, for telling formats apart."""
        head = re.sub(r"/\*.*?(\*/|\Z)", "", self.text[:200_000], flags=re.S)
        return "\n".join(
            line for line in map(str.strip, head.split("\n")) if line and not line.startswith(("#", "%", "//", ";"))
        )

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, stripped, with its number."""
        return ((number, line) for number, line in enumerate(map(str.strip, split_lines(self.text)), 1) if line)

    def _decode(self) -> str:
        data, head = self.data, self.data[:2000]
        encoding = self.choices.encoding or next(
            (name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None
        )
        if not encoding and head.count(0) > len(head) / 8:
            even, odd = head[::2].count(0), head[1::2].count(0)
            encoding = "utf-16-le" if odd > 4 * even else "utf-16-be" if even > 4 * odd else None
        if not encoding:
            try:
                return data.decode()
            except UnicodeDecodeError as error:
                declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", head, re.I)
                cut_off = error.end == len(data) and "end of data" in error.reason and not data[: error.start].isascii()
                encoding = declared.group(1).decode() if declared else "utf-8" if cut_off else None
        if not encoding:
            return self._decode_legacy()
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            raise LoadError(f"Line {line}: The text is cut off or is not valid {encoding}.") from None
        except (LookupError, ValueError):
            raise LoadError(f"There is no text encoding called {encoding!r}.") from None

    def _decode_legacy(self) -> str:
        """A run of bytes at a time, because files that were joined or edited on two systems mix both encodings."""

        def decode(run: re.Match[bytes]) -> bytes:
            try:
                return run[0].decode().encode()
            except UnicodeDecodeError:
                return run[0].decode("latin-1").translate(_WINDOWS_1252).encode()

        self.notes.append("Text that is not UTF-8 was read as Windows-1252. If names look wrong, set the encoding.")
        return re.sub(rb"[\x80-\xff]+", decode, self.data).decode()


def split_lines(text: str) -> Iterator[str]:
    """Lines without their ends, made a block at a time to save memory."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 100_000)
        end = len(text) - text.endswith("\n") if end < 0 else end
        yield from text[start:end].split("\n")
        start = end + 1


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def unpacked(source: Source) -> Source:
    """What is inside any gzip, bzip2 or zip wrapping. A workbook, which is also a zip file, is left as it is."""
    for _ in range(4):
        source.limits.check_bytes(len(source.data))
        name = re.sub(r"\.(gz|bz2)$", "", source.name, flags=re.I)
        with _unpacking():
            if source.data.startswith(b"\x1f\x8b"):
                data = _read_bounded(gzip.open(io.BytesIO(source.data)), source.limits)  # noqa: SIM115
            elif re.match(rb"BZh[1-9]1AY&SY", source.data):
                data = _read_bounded(bz2.open(io.BytesIO(source.data)), source.limits)  # noqa: SIM115
            elif source.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                archive = zipfile.ZipFile(io.BytesIO(source.data))
                source.limits.check_bytes(sum(member.file_size for member in archive.infolist()), "unpacks to")
                if "[Content_Types].xml" in archive.namelist():
                    return source
                member = _only_network(archive)
                name, data = PurePosixPath(member).name, _read_bounded(archive.open(member), source.limits)
            else:
                return source
        source = replace(source, name=name, data=data)
    raise LoadError("The file is packed more than three times over.")


@contextlib.contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except LoadError:
        raise
    except (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        raise LoadError(f"The packed file is cut off, damaged or locked ({error}).") from None


def _read_bounded(stream: IO[bytes] | Any, limits: SizeLimits) -> bytes:
    """Counts first and keeps nothing, so that a small file that unpacks to gigabytes costs no memory."""
    with stream:
        size = 0
        while block := stream.read(1 << 22):
            size += len(block)
            limits.check_bytes(size, "unpacks to")
        stream.seek(0)
        return bytes(stream.read())


def _only_network(archive: zipfile.ZipFile) -> str:
    names = [name for name in archive.namelist() if not name.endswith("/") and not _PAPERWORK.search(name)]
    if "mimetype" in names:
        raise LoadError("This is an OpenDocument file. Save it as .xlsx or CSV.")
    if len(names) != 1:
        raise LoadError(f"A zip file must hold one network, and this one holds {len(names)}: {', '.join(names[:8])}.")
    return names[0]
