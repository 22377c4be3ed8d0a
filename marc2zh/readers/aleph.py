"""Aleph sequential has one field a line, after the record's system number."""

import re
from collections.abc import Iterable, Iterator

from marc2zh.readers.frames import Damaged, Found, RecordWarning, control_body, data_body, text_frame
from marc2zh.readers.lines import read_records

_LINE = re.compile(r"(\d{9}) (\w{3})(.)(.) \w ?(.*)", re.DOTALL)


def _frame(lines: list[str], raw: bytes, notes: list[RecordWarning]) -> Found:
    leader, fields, number, is_deleted = "", [], "", False
    for line in lines:
        found = _LINE.match(line)
        if not found:
            return Damaged(f"the line {line[:30]!r} is not a field", raw, number)
        number, tag, first, second, text = found.groups()
        is_deleted = is_deleted or tag == "DEL"
        if tag == "LDR":
            leader = text.replace("^", " ").replace("-", " ")
        elif tag < "010" or "$$" not in text:
            fields.append((tag, ("  " if tag >= "010" else "") + control_body(text.replace("^", " "))))
        else:
            fields.append((tag, data_body(first, second, [(piece[:1], piece[1:]) for piece in text.split("$$")[1:]])))
    if all(tag != "001" for tag, _ in fields):
        fields.insert(0, ("001", number))
    return text_frame(leader.ljust(5)[:5] + "d" + leader[6:] if is_deleted else leader, fields, raw, notes)


def _starts_record(line: bytes, record: list[bytes], after_gap: bool) -> bool:
    return line[:9].isdigit() and line[:9] != record[0][:9]


def read(chunks: Iterable[bytes], encoding: str | None = None) -> Iterator[Found]:
    return read_records(chunks, encoding, _starts_record, _frame)
