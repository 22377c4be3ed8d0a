"""An 880 gives a field in another script."""

import re
from collections import Counter
from collections.abc import Container, Mapping

from marc2zh.readers.frames import FIELD_END, SUBFIELD, Frame, with_fields
from marc2zh.tables.sources import OTHER_SCRIPT

_LINKAGE = re.compile(rb"\x1f6 ?(\d{3})-(\d{1,9})")


def with_lone_880s_retagged(frame: Frame, wanted: Container[str], unrepeatable: str) -> Frame:
    """An 880 that repeats no other field gets the tag that it names, if that is wanted."""
    tags = list(frame.tags)
    for index, (tag, body) in enumerate(zip(frame.tags, frame.data.split(FIELD_END.encode()), strict=False)):
        if tag == OTHER_SCRIPT and (found := _LINKAGE.search(body)):
            own = found[1].decode()
            # A partner may have lost its $6, so a numbered 880 is alone only if its tag is absent.
            is_alone = own not in frame.tags or (not found[2].strip(b"0") and own != unrepeatable)
            if is_alone and own in wanted:
                tags[index] = own
    return frame._replace(tags=tags)


def with_880s_beside_partners(frame: Frame, codes: Mapping[str, str]) -> Frame:
    """For each tag, `codes` has the subfields that an 880 adds to the field that it repeats."""
    fields, mark = frame.fields(), SUBFIELD.encode()
    # By tag and occurrence number. One that has lost its $6 is the partner if it is the only one of its tag.
    partners: dict[tuple[str, int | None], int] = {}
    counts = Counter(frame.tags)
    for index, (tag, body) in enumerate(fields):
        if tag in codes and ((found := _LINKAGE.search(body)) or counts[tag] == 1):
            partners[tag, int(found[2]) if found else None] = index
    for tag, body in frame.fields():
        if tag == OTHER_SCRIPT and (found := _LINKAGE.search(body)):
            own = found[1].decode()
            if (place := partners.get((own, int(found[2])), partners.get((own, None)))) is not None:
                had = fields[place][1].split(mark)
                added = [
                    each for each in body.split(mark)[1:] if each and chr(each[0]) in codes[own] and each not in had
                ]
                fields[place] = own, mark.join(had + added)
    return with_fields(frame, fields)
