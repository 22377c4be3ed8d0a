"""JSON Lines: one title a line, under the schema's names."""

from marc2zh.schema.models import HoldingsStructure
from marc2zh.writers.base import Writer

# Legal inside a JSON string, but some programs end a line there.
_LINE_ENDS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


class JsonWriter(Writer):
    extension = "json"

    def title(self, structure: HoldingsStructure) -> bytes:
        text = structure.model_dump_json(exclude_defaults=True)
        return (text if text.isascii() else text.translate(_LINE_ENDS)).encode() + b"\n"
