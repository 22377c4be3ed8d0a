"""A subfield may be pasted into another as `ǂx text`, which would publish a staff note."""

import re
from collections.abc import Container

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.readers.frames import Frame, RecordWarning, with_fields

_DAGGER, _PIPE = "‡".encode(), "ǂ".encode()
_MARK = re.compile(rb"(?:%s|%s)(?=[a-z0-9])" % (_DAGGER, _PIPE))


def with_pasted_marks_read(frame: Frame, wanted: Container[str]) -> Frame:
    if frame.data.isascii() or not _MARK.search(frame.data):
        return frame
    fields, notes = [], list(frame.notes)
    for tag, body in frame.fields():
        if tag in wanted and tag >= "010" and _MARK.search(body):
            body = _MARK.sub(b"\x1f", body)
            notes.append(RecordWarning(WarningCode.REPAIRED_RECORD, tag, "a pasted subfield mark was read as one"))
        fields.append((tag, body))
    return with_fields(frame._replace(notes=tuple(notes)), fields)
