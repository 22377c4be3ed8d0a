"""inspect proposes a profile and a locations file. The profile holds no text from the records."""

import codecs
import json
from collections import Counter
from collections.abc import Iterator

from marc2zh.holdings.holding import Path
from marc2zh.inspection.findings import Findings
from marc2zh.inspection.roles import (
    BARCODE,
    CALL_NUMBER,
    COPY,
    INSTITUTION,
    ITEM_ID,
    LOCATION,
    PART,
    STATEMENT,
    STATUS,
    TAG,
    TIE,
    Roles,
    Sureness,
)
from marc2zh.inspection.survey import Survey
from marc2zh.tables.rows import listed
from marc2zh.text import csv_lines

_PREFACE = """\
# Drafted by marc2zh inspect. Every row is a guess from the values in the export: check each against your system.
# A weak guess is only a comment. If inspect was given profiles, give them before this one.
#   marc2zh preview EXPORT --profile THIS-FILE --institution CODE --level C-3
# No note is mapped, since notes may be private. Nothing is suppressed: if the export has hidden items, add
# a row such as  suppress = { from = "949$o", match = "^n$" }  under [piece].
"""
# By section, each row with the role that fills it and its options.
_ROWS = {
    "location": {"institutionOrSiteId": (INSTITUTION, "first = true"), "subLocation": (LOCATION, "")},
    "statement": {"unionCatShelfMark": (CALL_NUMBER, "")},
    "copy": {"locator": (CALL_NUMBER, "")},
    "piece": {
        "pieceDesignation": (BARCODE, "first = true"),
        "targetPieceId": (ITEM_ID, "first = true"),
        "holding": (TIE, "first = true"),
        "locator": (CALL_NUMBER, ""),
        "part": (PART, ""),
        "copyDesignation": (COPY, r"match = '\d+'"),
    },
    "circulation": {"circStatus": (STATUS, 'codes = "status", default = "undefined"')},
}
# An item in an 852 is read under this tag, so that other 852s keep their meaning.
_ITEM_852 = "I852"
# Notes in holdings fields become staff notes, which limit an extent but are never published.
_NOTES = {"z": "x", "q": "x"}


def _name(roles: Roles) -> str:
    return _ITEM_852 if roles.table.tag == "852" else roles.table.name


def _alias(roles: Roles, target: str, renamed: dict[str, str], *, keeps_others: bool = False) -> str:
    subfields = ", ".join(f'{old} = "{new}"' for old, new in renamed.items())
    return f'"{roles.table.name}" = {{ {target}, subfields = {{ {subfields} }}{", others = true" * keeps_others} }}'


def _tie(roles: Roles) -> dict[str, str]:
    return {code: code if code == "8" else "0" for code in roles.codes(TIE)}


def _aliases(found: Findings) -> Iterator[str]:
    for roles in found.items:
        if roles.table.tag == "852":
            yield f'852 = {{ tag = "{_ITEM_852}", with = "{roles.codes(BARCODE)}" }}'
    for roles in found.places:
        renamed = _tie(roles)
        for role, codes in (INSTITUTION, "a"), (LOCATION, "bc"), (CALL_NUMBER, "hi"):
            renamed |= dict(zip(roles.codes(role), codes, strict=False))
        is_weak = not roles.codes(INSTITUTION) and roles.sureness(LOCATION) is Sureness.WEAK
        yield "# " * is_weak + _alias(roles, 'tag = "852"', renamed)
    for roles in found.pieces:
        standard = {BARCODE: "p", TIE: "0", ITEM_ID: "a", PART: "3", STATUS: "j"}
        renamed = {old: new for role, new in standard.items() for old in roles.codes(role) if old != "x"}
        yield _alias(roles, f'tag = "{roles.table.tag}"', renamed)
    for roles, tag in found.extents.items():
        if not tag:
            # A $3 beside the tag is the system's own, and would be taken for the materials.
            renamed = _NOTES | {"3": ""} | _tie(roles)
            yield _alias(roles, f'tagIn = "{roles.codes(TAG)}"', renamed, keeps_others=True)
        elif "852" < tag < "860":  # captions have no notes
            yield f'"{roles.table.name}" = "{tag}"'
        elif roles.table.tag.endswith(tag[1:]):
            yield _alias(roles, f'tag = "{tag}"', _NOTES, keeps_others=True)
        else:
            yield _alias(roles, f'tag = "{tag}"', {roles.codes(STATEMENT): "a"} | _tie(roles))


def _choice(roles: Roles, role: str, options: str) -> str:
    columns = roles.columns(role)
    written = [f'from = "{_name(roles)}${"".join(column.code for column in columns)}"', options]
    if role in (CALL_NUMBER, PART) and any("|" in cell.value for column in columns for cell in column.cells):
        written.append(r"remove = '\|[a-z]'")
    return f"{{ {', '.join(filter(None, written))} }}"


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_toml(each)}' for key, each in value.items())} }}"
    return f"[{', '.join(map(_toml, value))}]" if isinstance(value, list) else json.dumps(value, ensure_ascii=False)


def _earlier_choices(section: str, name: str, survey: Survey) -> list[str]:
    """A row replaces that of the profiles in force, so it repeats what they read from local fields."""
    tables = survey.tables
    if not any(source.is_local for source in tables.rows[section][name].sources):
        return []
    choices = listed(tables.written[section][name])
    return [_toml({key: value for key, value in each.items() if key != "default"}) for each in choices]


def _row(name: str, role: str, options: str, found: Findings, earlier: list[str]) -> str | None:
    having = [roles for roles in found.items if roles.codes(role)]
    choices = [_choice(roles, role, options) for roles in having]
    reasons = dict.fromkeys(roles.guesses[column].reason for roles in having for column in roles.columns(role))
    if not choices:
        return None
    value = choices[0] if len(choices + earlier) == 1 else f"[{', '.join(choices + earlier)}]"
    surenesses = {roles.sureness(role) for roles in having}
    sureness = next(each for each in reversed(Sureness) if each in surenesses)
    return f"{'# ' * (sureness is Sureness.WEAK)}{name} = {value}  # {': '.join([role, *reasons])} ({sureness})"


def _record(found: Findings, survey: Survey) -> Iterator[str]:
    if found.items:
        names = [*survey.tables.written["record"]["itemTags"], *map(_name, found.items)]
        yield f"itemTags = {_toml(names)}  # one field for each item"
    drafted = (*found.items, *found.places, *found.extents)
    if left := dict.fromkeys(roles.table.tag for roles in found.like_items if roles not in drafted):
        tags = ", ".join(f'"{tag}"' for tag in dict.fromkeys([*survey.tables.record.ignored_tags, *left]))
        yield f"# Not read: {', '.join(left)}. If they only repeat the holdings or hold none, this ends their warning:"
        yield f"# ignoredTags = [{tags}]"


def draft_profile(found: Findings, survey: Survey) -> str:
    sections = {"record": list(_record(found, survey)), "aliases": list(_aliases(found))}
    for section, rows in _ROWS.items():
        drafted = (_row(name, *own, found, _earlier_choices(section, name, survey)) for name, own in rows.items())
        sections[section] = list(filter(None, drafted))
    hints = [
        f"# --profile {name} fits this export, and knows more of it.\n"
        for name in survey.unread_fields.suggested_profiles()
    ]
    body = ["\n".join([f"\n[{name}]", *lines, ""]) for name, lines in sections.items() if lines]
    return "".join([_PREFACE, *hints, "format = 1\n", *(body or ["\n# No local field needs a row.\n"])])


def codes_of(places: Counter[Path]) -> Counter[str]:
    codes: Counter[str] = Counter()
    for path, count in sorted(places.items()):
        for code in filter(None, [path[0], *("/".join(path[1:depth]) for depth in range(2, len(path) + 1))]):
            codes[code] += count
    return codes


def location_codes(found: Findings, survey: Survey) -> Counter[str]:
    """Return each place with all above it but the institution, and the bare codes of fields that are not yet read."""
    codes = codes_of(survey.places)
    for roles in (*found.items, *found.places):
        if not survey.reads(roles.table.example):
            for column in (*roles.columns(INSTITUTION), *roles.columns(LOCATION)):
                codes.update({code: count for code, count in sorted(column.counts.items()) if code not in codes})
    return codes


def draft_locations(found: Findings, survey: Survey) -> bytes:
    """The text starts with a byte-order mark, by which a spreadsheet knows UTF-8."""
    headings = [name for name in survey.tables.location_columns if name != "count"]
    rows = [[code, *[""] * (len(headings) - 1), count] for code, count in location_codes(found, survey).items()]
    return codecs.BOM_UTF8 + csv_lines([[*headings, "count"], *rows])
