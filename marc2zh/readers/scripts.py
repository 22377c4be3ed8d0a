"""An 880 gives a field in another script."""

import re
from collections.abc import Container

from marc2zh.readers.frames import FIELD_END, Frame
from marc2zh.tables.sources import OTHER_SCRIPT

_LINKAGE = re.compile(rb"\x1f6 ?(\d{3})-(\d+)")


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
