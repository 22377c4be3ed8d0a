"""The tables in force are shown to read (Markdown) or to edit (TOML)."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import tomli_w

from marc2zh.errors import UsageError
from marc2zh.tables.compiled import Tables
from marc2zh.tables.files import FOLDER, FORMAT
from marc2zh.tables.loading import ROW_SECTIONS, load
from marc2zh.tables.rows import listed

_MAX_CODES_SHOWN = 100
_OPTION_WORDS = {
    "codes": "codes: {}",
    "as": "as a {}",
    "value": "gives {}",
    "default": "else {}",
    "setting": "the setting {}",
    "match": "matching `{}`",
    "unless": "unless `{}`",
    "where": "in a field like `{}`",
    "remove": "without `{}`",
    "listedIn": "if listed in {}",
    "notListedIn": "if not listed in {}",
    "dateFormat": "written `{}`",
    "repeated": "of repeats the {}",
    "when": "only with {}",
    "except": "except with {}",
    "all": "all joined",
    "first": "the first",
    "order": "in field order",
    "keep": "unknown text kept in {}",
}


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    cells = [[cell.replace("|", "\\|") for cell in row] for row in (head, *rows)]
    widths = [min(max(map(len, column)), 40) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * max(width, 3) for width in widths])
    for row in cells:
        yield "| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |"
    yield ""


def _described(options: dict[str, Any]) -> str:
    sources = listed(options.get("from", []))
    options = options | {name: _described(options[name]) for name in ("when", "except") if name in options}
    how = [words.format(options[option]) for option, words in _OPTION_WORDS.items() if option in options]
    named = (", " if options.get("all") else " or ").join(f"`{source}`" for source in sources)
    return f"{named} ({'; '.join(how)})" if named and how else named or "; ".join(how) or "none"


def _lines(tables: Tables) -> Iterator[str]:
    raw, shipped = tables.written, load()[1]
    yield from ("# Mapping reference", "", "Made by `marc2zh mappings` from the tables in force.", "")
    for section in ROW_SECTIONS:
        rows = []
        for name, written in raw[section].items():
            origin = tables.origins[f"{section}.{name}"]
            source = "; else ".join(map(_described, listed(written)))
            rows.append(
                (name, source + (f" [{Path(origin).name}]" if origin != shipped.get(f"{section}.{name}") else ""))
            )
        yield from (f"## {section}", "", *_table(("Element", "Source"), rows))
    yield from ("## Units", "")
    columns = ("captions", "values", "text", "items")
    families = [(unit, *(row[column] for column in columns)) for unit, row in raw["families"].items()]
    yield from _table(("typeofUnitDesignator", *columns), families)
    for section in filter(raw.get, ("aliases", "noteSources", "extent", "record", "settings")):
        rows = [(key, f"`{value}`" if value else "") for key, value in raw[section].items()]
        yield from (f"## {section}", "", *_table(("Key", "Value"), rows))
    for name, entries in raw["codes"].items():
        by_meaning: dict[str, list[str]] = {}
        for code, entry in entries.items():
            meaning = ": ".join(entry.values()) if isinstance(entry, dict) else str(entry)
            by_meaning.setdefault(meaning, []).append(f"`{code}`")
        yield from (f"## codes.{name}", "")
        if len(by_meaning) > _MAX_CODES_SHOWN:
            yield from (f"{len(entries)} codes; `marc2zh mappings --export DIR` writes them out.", "")
        else:
            yield from _table(("Gives", "From"), [(meaning, ", ".join(codes)) for meaning, codes in by_meaning.items()])
    for name, table in raw["elementSets"].items():
        letters = [
            (f"{kind}.{element}", *row.replace(" ", ""))
            for kind, elements in table.items()
            if kind != "levels"
            for element, row in elements.items()
        ]
        yield from (f"## Levels of {name}", "", *_table(("Element", *table["levels"]), letters))
    warnings = [(f"`{code}`", row["text"], row["mend"]) for code, row in raw["warnings"].items()]
    yield from ("## Warnings", "", *_table(("Code", "Meaning", "To mend"), warnings))
    yield from ("## Reasons for skipping and rejecting", "")
    yield from _table(("Code", "Meaning"), [(f"`{code}`", text) for code, text in raw["reasons"].items()])


def reference(tables: Tables) -> str:
    return "\n".join(_lines(tables))


def _changes(now: dict[str, Any], before: dict[str, Any], depth: int = 0) -> dict[str, Any]:
    changed = {key: value for key, value in now.items() if before.get(key) != value}
    if depth:
        return changed
    return {section: _changes(entries, before[section], 1) for section, entries in changed.items()}


def export(tables: Tables, folder: str | os.PathLike[str]) -> list[Path]:
    """Return the shipped files with their comments. What profiles changed is one more file, which is read last."""
    shipped, origins = load()
    files = {name: (FOLDER / name).read_bytes() for name in sorted(set(origins.values()))}
    if changes := _changes(tables.written, shipped):
        files["zz-profiles.toml"] = tomli_w.dumps({"format": FORMAT} | changes).encode()
    paths = [Path(folder, name) for name in files]
    for path, content in zip(paths, files.values(), strict=True):
        if path.exists() and path.read_bytes() != content:
            raise UsageError(f"{path}: the file exists and differs; export into another folder")
    os.makedirs(folder, exist_ok=True)
    for path, content in zip(paths, files.values(), strict=True):
        path.write_bytes(content)
    return paths
