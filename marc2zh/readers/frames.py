"""Readers yield frames. A frame is a record that is cut out but not yet decoded, so it is cheap to sort and send."""

import re
import sys
from collections.abc import Iterable
from typing import NamedTuple

from marc2zh.diagnostic_codes import WarningCode

SUBFIELD, FIELD_END, RECORD_END = "\x1f", "\x1e", "\x1d"
UTF8 = "utf-8"
ISO_2709 = "ISO 2709"
MAX_RECORD_BYTES = 16 << 20
TOO_LARGE = f"the record is larger than the limit of {MAX_RECORD_BYTES >> 20} MiB"
# Alma publishes holdings fields under tags such as HLD866.
_LONGEST_TAG = 10

# A delimiter inside a value becomes another forbidden character, which decoding then warns about.
_DEFUSED = str.maketrans(dict.fromkeys((SUBFIELD, FIELD_END, RECORD_END), "\x01"))


class RecordWarning(NamedTuple):
    """This is a warning about one record."""

    code: WarningCode
    field: str = ""
    detail: str = ""


class Frame(NamedTuple):
    leader: str
    tags: list[str]
    data: bytes  # the fields as ISO 2709 has them, with FIELD_END between them
    charset: str  # empty if only Leader/09 and the bytes can tell
    notes: tuple[RecordWarning, ...]
    raw: bytes
    envelope_id: str = ""  # the identifier in its OAI-PMH header
    serialization: str = ISO_2709

    def fields(self) -> list[tuple[str, bytes]]:
        """Return each field's tag and bytes."""
        return list(zip(self.tags, self.data.split(b"\x1e"), strict=False))

    @property
    def is_deleted(self) -> bool:
        return self.leader[5] == "d"


class Damaged(NamedTuple):
    cause: str
    raw: bytes
    record_id: str = ""
    serialization: str = ISO_2709


class Raw(NamedTuple):
    """This is a record as it stood in the input."""

    data: bytes
    serialization: str


def raw_of(record: Frame | Damaged) -> Raw:
    return Raw(record.raw, record.serialization)


class FileWarning(NamedTuple):
    """This is a warning about the file, not about one record."""

    code: WarningCode
    detail: str


class HarvestPage(NamedTuple):
    """This is one reply of an OAI-PMH server, which follows its records."""

    answers: str  # the resumption token that it was asked with
    continues: str  # the one for the next page


Found = Frame | Damaged | FileWarning | HarvestPage


_MARKS = re.compile(rb"\x1e|\x1f[^\x1e\x1f]?")


class Outline(NamedTuple):
    """This is a record without its values. An export has few, so plans and tallies are kept by outline."""

    tags: str
    marks: bytes  # the subfield codes, with the delimiters
    is_bibliographic: bool

    def fields(self) -> Iterable[tuple[str, str]]:
        """Return each field's tag and subfield codes."""
        codes = self.marks.decode("latin-1").replace(SUBFIELD, "").split(FIELD_END)
        return zip(self.tags.split(), codes, strict=False)


def outline_of(frame: Frame, is_bibliographic: bool) -> Outline:
    return Outline(" ".join(frame.tags), b"".join(_MARKS.findall(frame.data)), is_bibliographic)


def with_fields(frame: Frame, fields: list[tuple[str, bytes]]) -> Frame:
    return frame._replace(tags=[tag for tag, _ in fields], data=b"\x1e".join([body for _, body in fields]))


def control_body(text: str) -> str:
    return text if text.isprintable() else text.translate(_DEFUSED)


def data_body(first: str | None, second: str | None, subfields: Iterable[tuple[str, str]]) -> str:
    indicators = control_body((first or " ")[0] + (second or " ")[0])
    return SUBFIELD.join([indicators, *(control_body((code or "?")[0] + value) for code, value in subfields)])


def mended_leader(leader: str) -> str:
    """Return 24 ASCII characters. Blanks at its start are often trimmed away, so a short one is aligned by its `22`."""
    if len(leader) > 24:
        leader = leader.strip("\r\n\t") if len(leader.strip("\r\n\t")) == 24 else leader.strip()
    if len(leader) < 24 and leader[:1].islower() and leader[5:7] in ("22", "  ", ""):
        leader = "00000" + leader
    if not (leader.isascii() and leader.isprintable()):
        leader = "".join(char if " " <= char <= "~" else " " for char in leader)
    return leader.ljust(24)[:24]


def text_frame(
    leader: str, fields: Iterable[tuple[str, str]], raw: bytes, notes: Iterable[RecordWarning] = ()
) -> Frame | Damaged:
    """Return a frame from a serialization that is already text."""
    tags, bodies, all_notes = [], [], list(notes)
    for tag, body in fields:
        tag = tag.strip()
        tag = tag.zfill(3) if tag.isdigit() else tag
        if tag in ("LDR", "000"):
            leader = leader or body
        elif tag.isascii() and tag.isalnum() and (len(tag) == 3 or (tag[0].isalpha() and 3 < len(tag) <= _LONGEST_TAG)):
            tags.append(sys.intern(tag))  # one string for all the records of a large title
            bodies.append(body)
        else:
            all_notes.append(
                RecordWarning(WarningCode.REPAIRED_RECORD, "", f"a field with the tag {tag[:20]!r} was left out")
            )
    if not tags:
        return Damaged("the record has no fields", raw)
    data = FIELD_END.join(bodies).encode(UTF8, "surrogatepass")
    return Frame(mended_leader(leader), tags, data, UTF8, tuple(all_notes), raw)


def guess_note(remark: str | None) -> list[RecordWarning]:
    return [RecordWarning(WarningCode.ENCODING_GUESSED, "", remark)] if remark else []
