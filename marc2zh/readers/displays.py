"""Screens show records as YAZ's lines, or as editors do, with `$$a`, `‡a`, `ǂa` or `|a` before a subfield."""

import re
from collections.abc import Iterable, Iterator

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.readers.frames import FileWarning, Found, RecordWarning, control_body, data_body, text_frame
from marc2zh.readers.lines import read_records

_LEADER = r"(?:LDR|LEADER|Leader|000):?[ \t\xa0]+(.*)|((?:\d{5}|[#^_*-]{5})[a-z][a-z ].{3}(?:22|  ).{8,12})\s*"
_IS_LEADER = re.compile(_LEADER)
_LINE = re.compile(r"(\d{3}|[A-Z][A-Z0-9]{2}(?:\d{3})?)(?![A-Za-z.,:;/(-])(.*)", re.DOTALL)
_INDICATOR = r"[0-9#_\\^ \xa0]"
# Beside the tag, after one blank, or in columns of their own.
_INDICATORS = (
    re.compile(rf"\t({_INDICATOR}?)\t({_INDICATOR}?)\t"),
    re.compile(rf"[ \t\xa0]?([0-9#_\\^])[ \t]?({_INDICATOR})(?=[\s$|ǂ‡▾])"),
    re.compile(rf"[ \t\xa0]([ \xa0])({_INDICATOR})(?=[\s$|ǂ‡▾])"),
    re.compile(rf"[ \t\xa0]{{2,8}}([0-9#_\\^])({_INDICATOR})(?=\s|[$|ǂ‡▾])"),
)
# These mean nothing else. A bar or a dollar sign is a mark only in a record that has none of them.
_SURE_MARK = r"[ǂ‡▾]|\$\$"
_FIRST_MARK = re.compile(rf"\s*({_SURE_MARK}|[|$])[a-z0-9]( ?)")
_BLANKS = str.maketrans("#_\\^\xa0", "     ")
_FIXED_FIELDS = ("006", "007", "008")
_NOTE_CODES = "zx"

SIGN = re.compile(
    rb"(?:\A|[\r\n])[ \t]{0,20}(?:(?:\d{3}|[A-Z][A-Z0-9]{2,5})[ \t\xa0\xc2#_\\^0-9]{1,9}"
    rb"(?:\$\$?|\||\xc7\x82|\xe2\x80\xa1|\xe2\x96\xbe|\x87)[a-z0-9]|8(?:52|6[6-8])[ \t]|(?:LDR|LEADER)[ \t])"
)


def _indicators(text: str) -> tuple[str, str, str] | None:
    """Return both indicators, and the text after them."""
    found = next(filter(None, (pattern.match(text) for pattern in _INDICATORS)), None)
    return found and (found[1].translate(_BLANKS), found[2].translate(_BLANKS), text[found.end() :])


def _content(text: str) -> str:
    found = _indicators(text)
    return found[2] if found else text


def _mark_in(contents: list[str]) -> re.Pattern[str]:
    """Return what stands before a subfield in this record, with the subfield's code."""
    firsts = [found for content in contents if (found := _FIRST_MARK.match(content))]
    whole = "\n".join(contents)
    if firsts:
        sign, is_spaced = firsts[0][1], all(found[2] for found in firsts)
    else:
        later = re.search(_SURE_MARK, whole) or re.search(r"\|(?=[a-z0-9])", whole) or re.search(r"\$(?=[a-z])", whole)
        sign, is_spaced = later[0] if later else "", False
    if sign not in ("|", "$"):
        return re.compile(rf"(?:{_SURE_MARK})([a-z0-9])")
    own = rf"(?<!\S){re.escape(sign)}(?=.(?:\s|$))" if is_spaced else re.escape(sign)
    return re.compile(rf"(?:{_SURE_MARK}|{own})([a-z0-9])")


def _is_price(code: str, value: str) -> bool:
    """In a note, `$5 a day` is no subfield: those with digits hold one code, and $3 names parts."""
    if code == "3":
        return not any(map(str.isdigit, value))
    return code.isdigit() and len(value.split()) != 1


def _subfields(content: str, mark: re.Pattern[str]) -> list[tuple[str, str]]:
    marks = list(mark.finditer(content))
    starts = [found.start() for found in marks] + [len(content)]
    # Some displays leave out the mark of a first $a.
    subfields = [("a", content[: starts[0]])] if content[: starts[0]].strip() else []
    for found, end in zip(marks, starts[1:], strict=True):
        code, value = found[1], content[found.end() : end]
        if subfields and subfields[-1][0] in _NOTE_CODES and found[0] == f"${code}" and _is_price(code, value):
            subfields[-1] = subfields[-1][0], subfields[-1][1] + found[0] + value
        else:
            subfields.append((code, value))
    return [(code, value.strip()) for code, value in subfields]


def _field_line(line: str) -> tuple[str, str] | None:
    """Return the tag and the rest, unless it is a wrapped line that happens to start like a field."""
    found = _LINE.match(line)
    if not found:
        return None
    tag, rest = found.groups()
    is_marked = _FIRST_MARK.match(_content(rest)) or (tag.isdigit() and _indicators(rest))
    is_unmarked_field = (tag < "010" or "841" <= tag <= "880" or tag in ("FMT", "SYS")) and rest[:1].isspace()
    return (tag, rest) if is_marked or is_unmarked_field else None


def _body(tag: str, rest: str, mark: re.Pattern[str]) -> str:
    if tag < "010":
        return control_body(rest[1:].lstrip("\t").translate(_BLANKS) if tag in _FIXED_FIELDS else rest.strip())
    first, second, content = _indicators(rest) or (" ", " ", rest)
    return data_body(first, second, _subfields(content, mark))


def _frame(lines: list[str], raw: bytes, notes: list[RecordWarning]) -> Found:
    leader = ""
    fields: list[tuple[str, str]] = []
    for line in lines:
        if found := _IS_LEADER.fullmatch(line):
            leader = (found[1] or found[2] or "").translate(_BLANKS)
        elif field := _field_line(line):
            fields.append(field)
        elif fields:
            tag, rest = fields.pop()
            fields.append((tag, f"{rest.rstrip()} {line}"))
            notes.append(RecordWarning(WarningCode.REPAIRED_RECORD, tag, "a wrapped line was joined to its field"))
        else:
            notes.append(RecordWarning(WarningCode.STRAY_BYTES, "", f"text before the first field: {line[:30]!r}"))
    if not fields and not leader:
        return FileWarning(WarningCode.STRAY_BYTES, f"text outside any record: {lines[0][:30]!r}")
    mark = _mark_in([_content(rest) for tag, rest in fields if tag >= "010"])
    return text_frame(leader, [(tag, _body(tag, rest, mark)) for tag, rest in fields], raw, notes)


def _is_leader(line: bytes) -> bool:
    return _IS_LEADER.fullmatch(line.decode("latin-1")) is not None


def _starts_record(line: bytes, record: list[bytes], after_gap: bool) -> bool:
    tag = line[:3]
    if _is_leader(line):
        return any(not earlier.startswith((b"FMT", b"SYS")) for earlier in record[:3])
    if tag == b"001" and any(earlier.startswith(tag) for earlier in record):
        return True
    # Some editors double every line end, so an empty line alone does not end a record.
    return after_gap and not _is_leader(record[0]) and tag <= record[0][:3]


def read(chunks: Iterable[bytes], encoding: str | None = None) -> Iterator[Found]:
    return read_records(chunks, encoding, _starts_record, _frame)
