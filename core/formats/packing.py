"""Unpacking gzip, bzip2 and zip. The true size is counted, a block at a time, before anything is kept."""

import bz2
import contextlib
import gzip
import io
import lzma
import re
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO, Any

from ..errors import LoadError
from .limits import SizeLimits
from .source import Source

_PAPERWORK = re.compile(
    r"(^|/)(__MACOSX/|\.|readme|licen[cs]e|copying|meta\.|ent\.)|\.(md|pdf|html?|png|jpg|bib)$", re.I
)
# A zip file with one of these is a format of its own: a workbook, NumPy's arrays or a transit feed. So is a map.
_PACKAGE_MEMBER = re.compile(r"^\[Content_Types\]\.xml$|^mimetype$|\.npy$|(^|/)stop_times\.txt$")
_BLOCK = 1 << 22
_MOST_LZMA_MEMORY = 1 << 27  # Twice the dictionary of the strongest preset.


def is_zip(source: Source) -> bool:
    return source.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(source: Source) -> zipfile.ZipFile:
    """Its members are safe to read once the source has passed `unpacked`."""
    return zipfile.ZipFile(io.BytesIO(source.data))


def member_names(source: Source) -> list[str]:
    return open_zip(source).namelist() if is_zip(source) else []


def map_members(source: Source, *suffixes: str) -> list[str]:
    """The members with these endings, without the shadows that macOS adds."""
    names = (name for name in member_names(source) if name.lower().endswith(suffixes))
    return [name for name in names if not re.search(r"(^|/)(__MACOSX/|\._)", name)]


def is_paperwork(name: str) -> bool:
    """Whether a member is a folder, or a file that is surely no network."""
    return name.endswith("/") or bool(_PAPERWORK.search(name))


def unpacked(source: Source) -> Source:
    """What is inside any gzip, bzip2 or zip wrapping."""
    for _ in range(4):
        source.limits.check_bytes(len(source.data))
        name = re.sub(r"\.(gz|bz2)$", "", source.name, flags=re.I)
        with unpacking():
            if source.data.startswith(b"\x1f\x8b"):
                data = _read_bounded(gzip.open(io.BytesIO(source.data)), source.limits)  # noqa: SIM115
            elif re.match(rb"BZh[1-9]1AY&SY", source.data):
                data = _read_bounded(bz2.open(io.BytesIO(source.data)), source.limits)  # noqa: SIM115
            elif is_zip(source):
                archive = open_zip(source)
                _check_sizes(archive, source)
                if any(map(_PACKAGE_MEMBER.search, archive.namelist())) or map_members(source, ".shp", ".kml"):
                    return source
                member = _only_network(archive)
                name, data = PurePosixPath(member).name, archive.read(member)
            else:
                return source
        source = replace(source, name=name, data=data)
    raise LoadError("The file is packed more than three times over.")


@contextlib.contextmanager
def unpacking() -> Iterator[None]:
    try:
        yield
    except LoadError:
        raise
    except (
        OSError, EOFError, ValueError, OverflowError, RuntimeError,
        struct.error, zlib.error, lzma.LZMAError, zipfile.BadZipFile,
    ) as error:  # fmt: skip
        raise LoadError(f"The packed file is cut off, damaged or locked ({error}).") from None


def block_sizes(decompressor: Any, packed: bytes | memoryview) -> Iterator[int]:
    """The length of each block that a zlib, bz2 or lzma decompressor gives."""
    for start in range(0, len(packed), _BLOCK):
        rest = packed[start : start + _BLOCK]
        while not decompressor.eof and (block := decompressor.decompress(rest, _BLOCK)):
            yield len(block)
            rest = getattr(decompressor, "unconsumed_tail", b"")


def _read_bounded(stream: IO[bytes] | Any, limits: SizeLimits) -> bytes:
    with stream:
        size = 0
        while block := stream.read(_BLOCK):
            size += len(block)
            limits.check_bytes(size, "unpacks to")
        stream.seek(0)
        return bytes(stream.read())


def _check_sizes(archive: zipfile.ZipFile, source: Source) -> None:
    """zipfile unpacks all that it is given, and only then cuts the result to the declared size."""
    source.limits.check_bytes(sum(member.file_size for member in archive.infolist()), "unpacks to")
    if sum(member.compress_size for member in archive.infolist()) > len(source.data):
        raise zipfile.BadZipFile("its members overlap")
    for member in archive.infolist():
        archive.open(member).close()  # Refuses passwords and unknown methods.
        start = member.header_offset + 30 + sum(struct.unpack_from("<HH", source.data, member.header_offset + 26))
        size = 0
        for block in _unpacked_blocks(member.compress_type, source.data[start : start + member.compress_size]):
            if (size := size + block) > member.file_size:
                raise zipfile.BadZipFile("a member is larger than its declared size")


def _unpacked_blocks(method: int, packed: bytes) -> Iterator[int]:
    if method == zipfile.ZIP_STORED:
        return iter([len(packed)])
    if method == zipfile.ZIP_DEFLATED:
        return block_sizes(zlib.decompressobj(-zlib.MAX_WBITS), packed)
    if method == zipfile.ZIP_BZIP2:
        return block_sizes(bz2.BZ2Decompressor(), packed)
    if method == zipfile.ZIP_LZMA:  # Its five bytes of properties and "size unknown" make the head of a .lzma file.
        alone = packed[4:9] + b"\xff" * 8 + packed[9:]
        return block_sizes(lzma.LZMADecompressor(lzma.FORMAT_ALONE, _MOST_LZMA_MEMORY), alone)
    raise zipfile.BadZipFile("its compression method is not supported")


def _only_network(archive: zipfile.ZipFile) -> str:
    names = [name for name in archive.namelist() if not is_paperwork(name)]
    if len(names) != 1:
        raise LoadError(f"A zip file must hold one network, and this one holds {len(names)}: {', '.join(names[:8])}.")
    return names[0]


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    """Files that belong together, each as its name and content, in one zip file."""
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, data in files:
            archive.writestr(zipfile.ZipInfo(name), data)
    return packed.getvalue()
