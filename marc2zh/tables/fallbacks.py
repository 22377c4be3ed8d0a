"""A row for a local field adds to the standard sources, so that other records keep their 852 and 876."""

from typing import Any

from marc2zh.tables.rows import listed
from marc2zh.tables.sources import Source


def _is_local(source: Any) -> bool:
    try:
        return Source(source).is_local
    except ValueError:
        return False  # reported when the row is compiled


def _names_only_local_fields(choices: list[Any]) -> bool:
    return all(
        choice.get("from") and not choice.get("only") and all(map(_is_local, listed(choice["from"])))
        for choice in choices
    )


def with_standard_sources(row: Any, earlier: Any) -> Any:
    """Return a profile's row, followed by what the row that it replaces read from standard fields."""
    choices = listed(row)
    if not choices or not _names_only_local_fields(choices):
        return row
    has_default = any("default" in choice for choice in choices)
    kept = []
    for choice in listed(earlier or []):
        if standard := [source for source in listed(choice.get("from", [])) if not _is_local(source)]:
            options = {name: value for name, value in choice.items() if name != "default" or not has_default}
            kept.append(options | {"from": standard})
    return choices + kept if kept else row
