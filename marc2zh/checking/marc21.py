"""Hold a record to MARC 21 Holdings: its fixed fields, indicators, subfields, links and numbers."""

import re
from collections.abc import Iterator

from pymarc import Field, Indicators, Subfield

from marc2zh.checking.findings import Fault
from marc2zh.checking.rules import Rules
from marc2zh.holdings.enumeration_863 import links_of
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.sources import LEADER, Fields

FIXED, _FIXED_LENGTH = "008", 32
_ORDINALS = ("first", "second")
_LEVELS = "abcdefghijklm"


def _shown(codes: str) -> str:
    return codes.replace(" ", "#")


def _positions(field: Field, tag: str, rules: Rules) -> Iterator[Fault]:
    wrong: list[str] = []
    blank: list[str] = []
    for source, name, codes in rules.positions:
        text = "".join(source.of_field(field)) if source.tag == tag else ""
        if text and not codes.fullmatch(text) and not (tag == FIXED and set(text) == {"|"}):
            (wrong if text.strip() else blank).append(
                f"{source.label} ({name})" + f", not {_shown(text)}" * bool(text.strip())
            )
    if wrong:
        yield Fault("fixed-code", field, "; ".join(wrong))
    if blank:
        yield Fault("fixed-blank", field, "; ".join(blank))


def fixed_fields(fields: Fields, rules: Rules) -> Iterator[Fault]:
    """Check the leader and the 008 of a holdings record. In an 008 of another length, no position can be trusted."""
    yield from _positions(fields[LEADER][0], LEADER, rules)
    for field in fields.get(FIXED, ()):
        data = field.data or ""
        faults = list(_positions(field, FIXED, rules))
        if len(data) == _FIXED_LENGTH:
            yield from faults
            continue
        # With a wrong code in it, the surplus may be anywhere.
        is_padded = not data[_FIXED_LENGTH:].strip() and all(fault.code != "fixed-code" for fault in faults)
        corrected = Field(FIXED, data=data[:_FIXED_LENGTH]) if is_padded and len(data) > _FIXED_LENGTH else None
        yield Fault("fixed-length", field, str(len(data)), corrected)


def indicators(field: Field, rules: Rules) -> Iterator[Fault]:
    allowed, given = rules.indicators.get(field.tag), (field.indicator1, field.indicator2)
    wrong = [at for at, codes in enumerate(allowed or ()) if given[at] not in codes]
    if not allowed or not wrong:
        return
    particulars = " and ".join(
        f"the {_ORDINALS[at]} indicator, as one of {' '.join(_shown(allowed[at]))}" for at in wrong
    )
    corrected = None
    # A sign that is no digit may mean something to the system that wrote it.
    if all(len(allowed[at]) == 1 and given[at].isdigit() for at in wrong):
        pair = [allowed[at] if at in wrong else given[at] for at in range(2)]
        corrected = Field(field.tag, Indicators(*pair), field.subfields)
    yield Fault(
        "blank-indicator" if all(given[at] == " " for at in wrong) else "indicator", field, particulars, corrected
    )


def repeated_subfields(field: Field, rules: Rules) -> Iterator[Fault]:
    codes = [code for code, _ in field.subfields if code in rules.once.get(field.tag, "")]
    if len(set(codes)) < len(codes):
        twice = [code for code in dict.fromkeys(codes) if codes.count(code) > 1]
        # Where the same text stands twice, one can go.
        kept = [
            each
            for at, each in enumerate(field.subfields)
            if each.code not in twice or each not in field.subfields[:at]
        ]
        is_certain = sum(each.code in twice for each in kept) == len(twice)
        corrected = Field(field.tag, field.indicators, kept) if is_certain else None
        yield Fault("repeated-subfield", field, " and ".join(f"${code}" for code in twice), corrected)


def check_digits(fields: Fields) -> Iterator[Fault]:
    from stdnum import isbn, issn  # imported here, since it takes a tenth of a second

    for tag, kind in (("020", isbn), ("022", issn)):
        for field in fields.get(tag, ()):
            # A qualifier may follow the number, as in `0123456789 (pbk.)`.
            number = re.match(r"[\dXx -]*", field.get("a") or "")
            if number and number[0].strip() and not kind.is_valid(number[0]):
                yield Fault("check-digit", field, number[0].strip())


def commitments(fields: Fields, tables: Tables, rules: Rules) -> Iterator[Fault]:
    layout = tables.extent.action
    for field in fields.get(layout.tag, ()):
        needed = rules.actions.get((field.get(layout.name) or "").casefold().rstrip(" .,;:"), {})
        if lacking := [f"{what} in ${code}" for code, what in needed.items() if not field.get(code)]:
            yield Fault("incomplete-commitment", field, ", ".join(lacking))


def _link(field: Field, tables: Tables) -> str:
    return next(iter(links_of(field, tables)), "")


def _has_system_id(field: Field, tables: Tables) -> bool:
    """Systems that embed holdings put the holding's id where the link was."""
    return bool(field.get(tables.extent.link)) and not _link(field, tables)


def _of_values(field: Field, patterns: dict[str, list[Field]], family: Family, tables: Tables) -> Iterator[Fault]:
    link = _link(field, tables).partition(".")[0]
    if not link:
        yield Fault("no-link", field, f"an $8 such as 1.1, with the link number of its {family.captions},")
    elif link not in patterns:
        yield Fault("no-captions", field, f"{family.captions} $8{link}")
    else:
        captioned = {code for pattern in patterns[link] for code, value in pattern.subfields if value}
        if bare := [code for code, value in field.subfields if value and code in _LEVELS and code not in captioned]:
            yield Fault("value-without-caption", field, " and ".join(f"{family.captions} ${code}" for code in bare))


def links(fields: Fields, family: Family, tables: Tables) -> Iterator[Fault]:
    """Check that the captions, values and items of one kind of unit name each other in $8."""
    captions, values = (
        [each for each in fields.get(tag, ()) if not _has_system_id(each, tables)]
        for tag in (family.captions, family.values)
    )
    patterns: dict[str, list[Field]] = {}
    for field in captions:
        patterns.setdefault(_link(field, tables).partition(".")[0], []).append(field)
    named = {_link(field, tables).partition(".")[0] for field in values} - {""}
    for field in patterns.pop("", ()):
        is_certain = len(captions) == len(named) == 1
        corrected = (
            Field(field.tag, field.indicators, [Subfield(tables.extent.link, min(named)), *field.subfields])
            if is_certain
            else None
        )
        yield Fault("no-link", field, "an $8 such as 1", corrected)
    taken: set[str] = set()
    has_one_holding = len(fields.get(tables.record.location, ())) < 2
    for field in values:
        yield from _of_values(field, patterns, family, tables)
        if (link := _link(field, tables)) in taken and "." in link and has_one_holding:
            yield Fault("repeated-link", field, link)
        taken.add(link)
    for field in fields.get(family.items, ()):
        if "." in (link := _link(field, tables)) and link not in taken:
            yield Fault("item-without-part", field, f"{family.values} $8{link}")
