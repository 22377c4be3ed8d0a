"""In ReCAP's SCSB XML, only the nesting ties items to their holding, and that to its title."""

import html
import re
from collections.abc import Iterable, Iterator

from marc2zh.readers import marcxml
from marc2zh.readers.frames import MAX_RECORD_BYTES, TOO_LARGE, UTF8, Damaged, Found, Frame, data_body, with_fields
from marc2zh.text import tidy

SIGN = re.compile(rb"\A\s*(?:<[^<>]*>[^<]*){0,20}?<(?:[\w.-]+:)?bibRecord[\s>]")
# The field that gives a holding its owningInstitutionId, in $a.
OWNER = "SCSB"

_ELEMENT = re.compile(rb"<(?:[\w.-]+:)?(bib|holding|items|owningInstitution\w*Id)(?:\s[^<>]*)?>([^<]*)")
_HOLDINGS_LEADER = "00000nu  a2200000un 4500"


class _Nesting:
    """It follows what stands between the records."""

    def __init__(self) -> None:
        self.within = ""
        self.ids: dict[str, str] = {}
        self.starts_anew = False

    def read(self, between: bytes) -> None:
        for name, content in ((each[1].decode(), each[2]) for each in _ELEMENT.finditer(between)):
            if name.endswith("Id"):
                self.ids[name] = tidy(html.unescape(content.decode(UTF8, "replace")))
                continue
            self.within, self.starts_anew = name, self.starts_anew or name != "items"
            if name == "bib":
                self.ids.clear()
            elif name == "holding":
                self.ids.pop("owningInstitutionHoldingsId", None)


def _with_own_ids(frame: Frame, own_id: str, owner: str) -> Frame:
    if not own_id:
        return frame
    kept = [(tag, body) for tag, body in frame.fields() if tag not in ("001", "003")]
    return with_fields(frame, [("001", own_id.encode()), *([("003", owner.encode())] if owner else []), *kept])


def _holding(frames: list[Frame], ids: dict[str, str]) -> Frame | Damaged:
    """Return one holdings record, with its items' fields."""
    owner = ids.get("owningInstitutionId", "")
    raw = b"".join(frame.raw for frame in frames)
    if len(raw) > MAX_RECORD_BYTES:
        return Damaged(TOO_LARGE, raw)
    fields = frames[0].fields() + [field for frame in frames[1:] for field in frame.fields() if field[0] >= "010"]
    if owner:
        fields.append((OWNER, data_body(" ", " ", [("a", owner)]).encode()))
    leader = frames[0].leader if frames[0].leader[6] != " " else _HOLDINGS_LEADER
    notes = tuple(note for frame in frames for note in frame.notes)
    whole = with_fields(frames[0]._replace(leader=leader, raw=raw, notes=notes), fields)
    return _with_own_ids(whole, ids.get("owningInstitutionHoldingsId", ""), owner)


def read(chunks: Iterable[bytes], encoding: str | None = None) -> Iterator[Found]:
    nesting = _Nesting()
    gathered: list[Frame] = []
    ids: dict[str, str] = {}
    size = 0
    for found in marcxml.read(chunks, encoding, on_envelope=nesting.read):
        if gathered and (nesting.starts_anew or size > MAX_RECORD_BYTES):
            yield _holding(gathered, ids)
            gathered, size = [], 0
        nesting.starts_anew, ids = False, dict(nesting.ids)
        if not isinstance(found, Frame):
            yield found
        elif nesting.within in ("holding", "items"):
            gathered.append(found)
            size += len(found.raw)
        else:
            yield _with_own_ids(found, ids.get("owningInstitutionBibId", ""), ids.get("owningInstitutionId", ""))
    if gathered:
        yield _holding(gathered, ids)
