"""Join an 852 that is no holding of its own to the one that it adds to.

Alma publishes each 852 of a holdings record with that record's id in $8, also one that has only a note. The 852 that
the bibliographic record came with stays beside them, without an id.
"""

from itertools import pairwise

from pymarc import Field

from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import subfield_values

_NOTES, _PLACE, _CALL_NUMBER = "xz", "abc", "khijlm"
_IDS, _SHORTEST_ID = "08", 6
# A preview marks the alias that made a field, and $6 names an 880.
_UNSAID = "<6"


def _id(place: Field) -> str:
    return next((value for value in subfield_values(place, _IDS) if len(value) >= _SHORTEST_ID), "")


def _has_only(place: Field, codes: str) -> bool:
    return all(code in codes + _UNSAID for code, value in place.subfields if value)


def _call_number(place: Field) -> str:
    return "".join(subfield_values(place, _CALL_NUMBER)).replace(" ", "").casefold()


def _targets(places: list[Field], *, is_bibliographic: bool) -> dict[Field, Field]:
    """Return for each further 852 the one that it adds to."""
    notes = {place: None for place in places if _has_only(place, _NOTES + _IDS)}
    holdings = [place for place in places if place not in notes]
    by_id = {name: place for place in reversed(holdings) if (name := _id(place))}
    if len(holdings) == 1:
        by_id[""] = holdings[0]
    targets = {place: by_id[_id(place)] for place in notes if _id(place) in by_id}
    published = {_call_number(place): place for name, place in by_id.items() if name} if is_bibliographic else {}
    for place in holdings if published else ():
        same = published.get(_call_number(place)) if _call_number(place) else None
        if same and _has_only(place, _PLACE + _CALL_NUMBER + _NOTES):
            codes = set(subfield_values(place, _PLACE))
            if codes <= set(subfield_values(same, _PLACE)):
                targets[place] = same
    return targets


def join_further_852s(fields: list[Field], tables: Tables, *, is_bibliographic: bool) -> list[Field]:
    """Return the fields with each further 852 gone, and its notes in the one that it adds to."""
    places = [field for field in fields if field.tag == tables.record.location]
    targets = _targets(places, is_bibliographic=is_bibliographic)
    if len(places) - len(targets) > 1:
        # A field without an id goes with the 852 before it, and would fall to another location if that were gone.
        leading = {one for one, other in pairwise(fields) if other.tag in tables.record.tied_tags and not _id(other)}
        targets = {place: same for place, same in targets.items() if place not in leading}
    joined = {same: Field(same.tag, same.indicators, list(same.subfields)) for same in targets.values()}
    for place, same in targets.items():
        joined[same].subfields += [each for each in place.subfields if each.code in _NOTES]
    return [joined.get(field, field) for field in fields if field not in targets] if targets else fields
