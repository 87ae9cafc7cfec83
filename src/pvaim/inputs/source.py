"""Opens a user's file: size limits, archives and line ends."""

import gzip
import io
import json
import os
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from pvaim.core.errors import InputError
from pvaim.core.limits import MAX_FILE_BYTES
from pvaim.core.supplied import supplied_files
from pvaim.inputs.encoding import as_utf8

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
ARCHIVE_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@dataclass(frozen=True, eq=False)
class Source:
    """A file's content: a workbook as it is, text as UTF-8 with plain line ends."""

    name: str
    data: bytes
    is_workbook: bool = False
    code_page: str | None = None  # guessed, for text that was not Unicode

    def opening(self, size: int = 4096) -> str:
        """The first characters of a text, to recognise its format by."""
        return "" if self.is_workbook else self.data[:size].decode(errors="ignore").lstrip()

    def json(self) -> Any:
        try:
            return json.loads(self.data)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"is not valid JSON ({getattr(error, 'msg', 'nested too deeply or too long')})",
                "Download it again.",
                file=self.name,
                row=getattr(error, "lineno", None),
            ) from error


def open_source(path: str | os.PathLike[str]) -> Source:
    name = os.fspath(path)
    return source_of(name, file_bytes(name))


def file_bytes(name: str) -> bytes:
    """The one place where a file that a user names is read."""
    if (supplied := supplied_files()) is not None:
        if name not in supplied:
            raise InputError("is not among the files sent", "Upload it too.", file=name)
        return supplied[name]
    try:
        file = Path(name).expanduser()
        if file.stat().st_size > MAX_FILE_BYTES:
            raise too_large(name)
        with file.open("rb") as stream:
            return _read_capped(stream, name)
    except InputError:
        raise
    except FileNotFoundError as error:
        raise InputError("no such file", "Check its name and folder.", file=name) from error
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read ({cause})", "Name a readable file.", file=name) from error


def is_file(name: str) -> bool:
    supplied = supplied_files()
    return Path(name[:200]).is_file() if supplied is None else name in supplied


def is_folder(name: str) -> bool:
    return supplied_files() is None and Path(name).is_dir()


def source_of(name: str, data: bytes) -> Source:
    """The source for bytes that are already in memory."""
    data = _unpacked(name, data)
    if data.startswith((b"PK\x03\x04", _OLD_EXCEL)):
        return Source(name, data, is_workbook=True)
    text, code_page = as_utf8(name, data)
    text = text.rstrip(b"\x1a\x00")
    if b"\x00" in text or text.startswith(b"%PDF"):
        raise InputError("is neither text nor a workbook", "Save it as CSV or xlsx.", file=name)
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if text.startswith(b"```"):  # copied from a chat or a README
        text = text[len(text.partition(b"\n")[0]) :].rstrip().removesuffix(b"```")
    if not text or text.isspace():
        raise InputError("is empty", "Download or export it again.", file=name)
    return Source(name, text, code_page=code_page)


def too_large(name: str) -> InputError:
    return InputError(
        "is past the limit of 1 GB (also once unpacked)",
        "Keep fewer years or fewer columns.",
        file=name,
    )


def _read_capped(stream: IO[bytes], name: str) -> bytes:
    content = io.BytesIO()
    while block := stream.read(1 << 24):
        if content.tell() + len(block) > MAX_FILE_BYTES:
            raise too_large(name)
        content.write(block)
    return content.getvalue()


def _gunzipped(name: str, data: bytes) -> bytes:
    """Measured first and kept after, so that a bomb takes no memory."""
    stream = gzip.GzipFile(fileobj=io.BytesIO(data))
    while stream.read(1 << 24):
        if stream.tell() > MAX_FILE_BYTES:
            raise too_large(name)
    stream.rewind()
    return stream.read()


def _unpacked(name: str, data: bytes) -> bytes:
    """The one file inside a gzip or zip archive; anything else as it is."""
    try:
        if data.startswith(b"\x1f\x8b"):
            return _gunzipped(name, data)
        if not data.startswith(b"PK\x03\x04"):
            return data
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
                raise too_large(name)
            if _WORKBOOK_PARTS & set(archive.namelist()):
                return data
            return archive.read(_only_member(name, archive))
    except InputError:
        raise
    except ARCHIVE_FAULTS as error:
        raise InputError(
            "is a damaged or locked archive", "Download or save it again.", file=name
        ) from error


def _only_member(name: str, archive: zipfile.ZipFile) -> str:
    members = [m for m in archive.namelist() if not m.endswith("/") and "__MACOSX" not in m]
    weather = [member for member in members if member.lower().endswith(".epw")]
    members = [member for member in members if "natural_gas" not in member] or members
    if len(weather or members) != 1:
        raise InputError(
            f"is an archive of {len(members)} files",
            "Unpack it and name the one to read.",
            file=name,
        )
    return (weather or members)[0]
