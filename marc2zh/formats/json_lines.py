"""JSON Lines has one title a line, under the schema's names."""

from functools import cache

from pydantic import TypeAdapter

from marc2zh.formats.writer import Writer
from marc2zh.schema.models import HoldingsStructure

# Legal inside a JSON string, but some programs end a line there.
_LINE_ENDS = {chr(code).encode(): b"\\u%04x" % code for code in (0x85, 0x2028, 0x2029)}


@cache
def _adapter() -> TypeAdapter[HoldingsStructure]:
    """Unlike the model's own method, it gives bytes without a copy as text."""
    return TypeAdapter(HoldingsStructure)


class JsonWriter(Writer):
    extension = "json"

    def title(self, structure: HoldingsStructure) -> bytes:
        line = _adapter().dump_json(structure, exclude_defaults=True)
        for end, escape in _LINE_ENDS.items():
            line = line.replace(end, escape)
        return line + b"\n"
