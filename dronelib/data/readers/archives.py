"""The files inside a .zip or a .gz, unpacked into a temporary folder within a limit."""

import gzip
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from tempfile import mkdtemp
from typing import IO

MAX_BYTES, MAX_FILES, MAX_DEPTH = 2**30, 5000, 2
NOTICES = {"readme", "license", "licence"}
DOCUMENTS = {".html", ".htm", ".pdf", ".md", ".png", ".jpg", ".xml", ".json", ".doc", ".docx"}


def _may_hold_data(name: PurePosixPath) -> bool:
    is_document = name.suffix.lower() in DOCUMENTS or name.stem.lower() in NOTICES
    return name.name[:1] not in ("", ".") and not is_document


class Unpacker:
    """Counts what it has written, since an archive may misstate its sizes."""

    def __init__(self, folder: str) -> None:
        self.folder, self.bytes, self.files = folder, 0, 0

    def _copy(self, source: IO[bytes] | gzip.GzipFile, name: str) -> Path:
        target = Path(mkdtemp(dir=self.folder), name[-200:])
        self.files += 1
        with target.open("wb") as file:
            while self.bytes <= MAX_BYTES and (block := source.read(2**20)):
                self.bytes += file.write(block)
        self._check(0)
        return target

    def _check(self, more: int) -> None:
        if self.bytes + more > MAX_BYTES or self.files > MAX_FILES:
            raise ValueError(
                f"it unpacks to over {MAX_BYTES // 2**30} GB or {MAX_FILES:,} files. Unpack it "
                "yourself, and name the files that you need."
            )

    def _members(self, path: Path) -> list[Path] | None:
        with path.open("rb") as file:
            mark = file.read(4)
        if mark.startswith(b"\x1f\x8b"):
            with gzip.open(path) as packed:
                return [self._copy(packed, path.stem)]
        if mark != b"PK\x03\x04" or not zipfile.is_zipfile(path):
            return None
        with zipfile.ZipFile(path) as archive:
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):  # a workbook
                return None
            self._check(sum(member.file_size for member in archive.infolist()))
            names = {x: PurePosixPath(x.filename.replace("\\", "/")) for x in archive.infolist()}
            return [
                self._copy(archive.open(member), name.name)
                for member, name in names.items()
                if not member.is_dir() and _may_hold_data(name)
            ]

    def unpack(self, path: Path, depth: int = 0) -> list[Path]:
        """The files in an archive, and in archives within it; any other file as it is."""
        try:
            members = self._members(path) if depth < MAX_DEPTH else None
        except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
            raise ValueError(
                f"it cannot be unpacked ({error}). Download it again, or unpack it yourself."
            ) from error
        if members == []:
            raise ValueError("the archive holds no table and no NetCDF file. Check the export.")
        if members is None:
            return [path]
        return [file for each in members for file in self.unpack(each, depth + 1)]
