"""Read what holdings records say of their title: its name, ISSN, ISBN and OCLC number.

A shared-print export often has no bibliographic records, and carries these in 245, 022, 020 and 035 instead.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.holding import Holding
from marc2zh.holdings.records import TitleRecord
from marc2zh.tables.compiled import IDENTITY_ROWS, Tables
from marc2zh.tables.sources import by_tag


class OwnIdentity(NamedTuple):
    """Each member has its texts as they are recorded."""

    title: tuple[str, ...] = ()  # the subfields of one title
    issn: tuple[str, ...] = ()
    isbn: tuple[str, ...] = ()
    oclc: tuple[str, ...] = ()


def _of_records(holdings: Iterable[Holding], tables: Tables) -> dict[TitleRecord, OwnIdentity]:
    """A record of several titles does not say which of them it names."""
    found = {}
    for record in dict.fromkeys([holding.record for holding in holdings]):
        if not (record.is_bibliographic or record.is_of_several_titles):
            fields = by_tag(record.fields)
            found[record] = OwnIdentity(*(tuple(tables.rows["search"][name].values(fields)) for name in IDENTITY_ROWS))
    return found


def _spelling(texts: Iterable[str]) -> set[str]:
    return {re.sub(r"\W", "", text).casefold() for text in texts}


def _differ(one: OwnIdentity, other: OwnIdentity) -> bool:
    """One serial may have two ISSNs, in print and online, so anything that they share makes them the same."""
    if any(_spelling(mine) & _spelling(theirs) for mine, theirs in zip(one[1:], other[1:], strict=True)):
        return False
    if one.title and _spelling(["".join(one.title)]) == _spelling(["".join(other.title)]):
        return False
    return bool((one.issn and other.issn) or (one.oclc and other.oclc))


def _strangers(found: dict[TitleRecord, OwnIdentity]) -> list[tuple[TitleRecord, str]]:
    """Return the records that name another serial than the first one does, each with the two numbers."""
    numbered = [(record, own) for record, own in found.items() if own.issn or own.oclc]
    strangers = []
    for record, own in numbered[1:]:
        if _differ(first := numbered[0][1], own):
            mine, theirs = (own.issn, first.issn) if own.issn and first.issn else (own.oclc, first.oclc)
            strangers.append((record, f"{mine[0]} beside {theirs[0]}"))
    return strangers


def warn_of_different_serials(holdings: Iterable[Holding], tables: Tables) -> None:
    rows = tables.rows["search"]
    # A title's records agree in their 004, and most have no other number.
    numbers_in = [tag for tag in rows["issn"].tags | rows["ownOclc"].tags if tag >= "010"]
    numbered = [each for each in holdings if not each.fields.keys().isdisjoint(numbers_in)]
    for record, numbers in _strangers(_of_records(numbered, tables)) if len(numbered) > 1 else ():
        record.warn(WarningCode.DIFFERENT_SERIALS, detail=numbers)


def own_identity(holdings: Iterable[Holding], tables: Tables) -> OwnIdentity:
    """Join what the records say. If they name different serials, say nothing: a search would find a false holding."""
    found = _of_records(holdings, tables)
    if not found or _strangers(found):
        return OwnIdentity()
    titles, *numbers = zip(*found.values(), strict=True)
    joined = (tuple(dict.fromkeys([text for some in kind for text in some])) for kind in numbers)
    return OwnIdentity(next(filter(None, titles), ()), *joined)
