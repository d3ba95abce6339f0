"""The file: a ZIP of `manifest.json` and, for each table, a JSON array a line."""

import base64
import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

FORMAT = "fleetcadence-backup-1"
_MANIFEST = "manifest.json"


class BackupError(Exception):
    """Why a backup cannot be taken or restored, in a sentence."""


@dataclass(frozen=True)
class Table:
    name: str
    columns: list[str]
    rows: int


@dataclass(frozen=True)
class Manifest:
    """`migrations` are the `app.name`s that gave the tables their shape."""

    version: str
    taken_at: str
    migrations: list[str]
    tables: list[Table]

    def rows_in(self, name: str) -> int:
        return sum(table.rows for table in self.tables if table.name == name)


def write_table(
    file: ZipFile, name: str, columns: list[str], rows: Iterable[Sequence[object]]
) -> Table:
    count, encode = 0, json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    with file.open(f"{name}.jsonl", "w", force_zip64=True) as lines:
        for row in rows:
            lines.write(f"{encode(row)}\n".encode())
            count += 1
    return Table(name, columns, count)


def write_manifest(file: ZipFile, manifest: Manifest) -> None:
    file.writestr(_MANIFEST, json.dumps({"format": FORMAT} | asdict(manifest), indent=1))


def is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as file:
            return _MANIFEST in file.namelist()
    except (BadZipFile, OSError):
        return False


@contextmanager
def opened(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Only once every byte has matched its checksum, and every row the manifest."""
    with _explaining(path):
        file = ZipFile(path)
    with file:
        with _explaining(path):
            manifest = _manifest(file)
            for table in manifest.tables:
                widths = [len(row) for row in rows_of(file, table)]
                if len(widths) != table.rows or set(widths) - {len(table.columns)}:
                    raise ValueError(f"{table.name} does not hold the rows that it should")
        yield file, manifest


def rows_of(file: ZipFile, table: Table) -> Iterator[list[Any]]:
    with file.open(f"{table.name}.jsonl") as lines:
        yield from map(json.loads, lines)


def _manifest(file: ZipFile) -> Manifest:
    found = json.loads(file.read(_MANIFEST))
    if found["format"] != FORMAT:
        raise BackupError(f"This version cannot read its format, “{found['format']}”. Upgrade.")
    tables = [Table(**table) for table in found["tables"]]
    if not (migrations := list(map(str, found["migrations"]))):
        raise ValueError("it lists no migrations")
    return Manifest(found["version"], found["taken_at"], migrations, tables)


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BackupError(f"{path} cannot be read: {error.strerror or error}.") from None
    except (BadZipFile, EOFError, KeyError, RuntimeError, TypeError, ValueError, zlib.error) as why:
        raise BackupError(f"{path} is damaged, or is not a backup ({why}).") from None


def _as_text(value: object) -> str:
    """In the form that the value's own model field parses."""
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)
