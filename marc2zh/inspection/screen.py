"""What inspect found is shown as lines of text."""

import textwrap
from collections import Counter
from collections.abc import Iterator

from marc2zh.inspection.columns import Column
from marc2zh.inspection.drafts import codes_of, location_codes
from marc2zh.inspection.findings import Findings
from marc2zh.inspection.roles import LOCATION, STATUS, Roles, Sureness
from marc2zh.inspection.survey import Survey
from marc2zh.tables.shapes import TEXT
from marc2zh.text import printable

_LABEL_WIDTH, _MOST_LISTED, _LONGEST_EXAMPLE = 12, 12, 24


def _listed(counts: Counter[str]) -> str:
    shown = [f"{name} ({count:,})" for name, count in counts.most_common(_MOST_LISTED)]
    if len(counts) > len(shown):
        shown.append(f"and {len(counts) - len(shown):,} more")
    return ", ".join(shown)


def _wrapped(label: str, text: str, width: int) -> list[str]:
    """A blank before a count or after a subfield code is no place to break."""
    first, rest = f"{label} ".ljust(_LABEL_WIDTH), " " * _LABEL_WIDTH
    lines = textwrap.wrap(
        printable(text).replace(" (", "\xa0("),
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_on_hyphens=False,
    )
    return [line.replace("\xa0", " ") for line in lines]


def _guess(column: Column, roles: Roles, survey: Survey, *, with_example: bool, is_drafted: bool) -> str:
    shape = column.usual_shape
    if column in roles.guesses and with_example:
        words = roles.guesses[column].role
        words = words.upper() if is_drafted and roles.guesses[column].sureness is not Sureness.WEAK else words
    elif twins := [each for each in roles.columns(LOCATION) if each is not column and column.agreement(each) > 0.5]:
        words = f"like ${twins[0].code}"
    else:
        words = survey.tables.messages.labels.get(f"{shape}Shape", shape)
    # Free text may be private, and this screen is often passed on.
    example = next(cell.value for cell in column.cells if cell.shape == shape)[:_LONGEST_EXAMPLE]
    return f"${column.code}\xa0{words}" + (
        f" ({example})" if with_example and column in roles.guesses and shape != TEXT else ""
    )


def _field_lines(roles: Roles, found: Findings, survey: Survey, width: int) -> list[str]:
    kinds = dict.fromkeys(found.items, "items") | dict.fromkeys(found.places, "stands for 852")
    kinds |= {each: f"stands for {tag or 'holdings fields'}" for each, tag in found.extents.items()}
    kind = kinds.get(roles, "like items or holdings" if roles in found.like_items else "")
    guesses = (
        _guess(column, roles, survey, with_example=bool(kind), is_drafted=roles in kinds)
        for column in roles.table.columns
    )
    count = f"{roles.table.fields:,} field{('s' if roles.table.fields > 1 else '')}"
    return _wrapped(f"  {roles.table.name}", f"{', '.join(filter(None, (count, kind)))}: {', '.join(guesses)}", width)


def _suppressed(survey: Survey) -> str:
    places = _listed(+codes_of(survey.suppressed_places))
    return "; at ".join(filter(None, (_listed(+survey.suppressed), places)))


def _doubt_lines(survey: Survey, width: int, *, with_staff_notes: bool) -> Iterator[str]:
    """The lines are TOML, so that they can be pasted into a profile."""
    doubts, hidden = survey.doubtful_notes, 0
    shown: Counter[str] = Counter()
    of_loss: Counter[str] = Counter()
    for (words, is_public, has_loss), count in doubts.records.items():
        if is_public or with_staff_notes:
            (of_loss if has_loss else shown)[words] += count
        else:
            hidden += count
    if not doubts.titles:
        return
    advice = [f"Some parts of {doubts.titles:,} title{'s' * (doubts.titles > 1)} are in doubt."]
    if of_loss:
        advice.append(f"These notes tell of a loss, so name its parts in the record: {_listed(of_loss)}.")
    if hidden:
        advice.append(f"Staff notes cause doubt {hidden:,} time{'s' * (hidden > 1)}; --staff-notes shows their words.")
    if shown:
        advice.append("The notes below were not understood. Copy the line of one that limits nothing into a profile.")
    yield from ["", *_wrapped("Doubt", " ".join(advice), width)]
    if shown:
        yield "  [phrases.harmless]"
    for number, (words, count) in enumerate(shown.most_common(_MOST_LISTED), 1):
        yield f'  note{number} = ["{printable(words)}"]  # in {count:,} record{"s" * (count > 1)}'


def _advice(found: Findings, survey: Survey, unread: list[Roles], institution: str) -> Iterator[str]:
    for name in survey.unread_fields.suggested_profiles():
        yield f"Try --profile {name}."
    if any(roles in unread for roles in (*found.items, *found.places, *found.extents)):
        yield "--draft-profile FILE writes a profile from the guesses in capitals."
    if not institution and any(not path[0] for path in survey.places):
        yield "Some locations name no institution: give --institution."
    if statements := survey.unread_fields.with_statements():
        yield f"Holdings statements seem to stand in {', '.join(statements)}: an alias to 866 would read them."
    if survey.places or statements or survey.unread_fields.suggested_profiles() or set(unread) & set(found.like_items):
        return
    if survey.has_holdings or any(
        each.sureness is not Sureness.WEAK for roles in unread for each in roles.guesses.values()
    ):
        yield "No location was recognised. If a field above has one, name it in a profile."
    else:
        yield "No field has holdings: export the records again, with their holdings or items."


def screen(found: Findings, survey: Survey, institution: str, width: int, *, with_staff_notes: bool) -> Iterator[str]:
    encodings = Counter(survey.encodings)
    if len(encodings) > 1:
        del encodings["ASCII"]  # which fits any of the others
    share = survey.understood / (survey.statements or 1)
    facts = {
        "Format": _listed(survey.serializations),
        "Encoding": _listed(encodings) if len(encodings) > 1 else "".join(encodings),
        "System": " or ".join(survey.unread_fields.suggested_profiles()),
        "Records": _listed(survey.kinds),
        "Locations": _listed(location_codes(found, survey)) or "none",
        "Suppressed": _suppressed(survey),
        "Statuses": _listed(_status_words(found, survey)),
        "Statements": (
            f"{survey.understood:,} of {survey.statements:,} understood ({share:.0%})" if survey.statements else ""
        ),
        "Warnings": "; ".join(survey.tables.messages.warnings[code].text for code in survey.notices),
    }
    for label, text in facts.items():
        yield from _wrapped(label, text, width)
    unread = [roles for roles in found.local if not survey.reads(roles.table.example)]
    unread = [roles for roles in unread if roles in found.like_items or roles.table.tag not in survey.tables.used]
    if unread:
        yield from ("", "Not read")
    for roles in sorted(unread, key=lambda roles: roles not in found.like_items):
        yield from _field_lines(roles, found, survey, width)
    yield from _doubt_lines(survey, width, with_staff_notes=with_staff_notes)
    if advice := " ".join(_advice(found, survey, unread, institution)):
        yield from ["", *_wrapped("Next", advice, width)]


def _status_words(found: Findings, survey: Survey) -> Counter[str]:
    words = Counter(survey.statuses)
    for roles in (each for each in found.items if not survey.reads(each.table.example)):
        for column in roles.columns(STATUS):
            words.update(column.counts)
    return words
