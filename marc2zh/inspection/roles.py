"""Its values show which subfield of a local field is the barcode, the location, the call number and so on."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from marc2zh.extent.statements.reading import read_statement
from marc2zh.inspection.columns import Cell, Column, Table
from marc2zh.inspection.survey import CLASS_TAGS, NUMBER_TAGS, Survey

BARCODE, ITEM_ID, TIE, TAG = "barcode", "item id", "holding's id", "the field's real tag"
INSTITUTION, LOCATION, CALL_NUMBER, PART, COPY = "institution", "location", "call number", "part", "copy number"
STATUS, STATEMENT = "status", "holdings statement"

_MOST = 0.6
_UNIQUE, _NEARLY_ALL = 0.8, 0.9
_ENOUGH_VALUES = 10
_ID_SHAPES = ("holdingId", "itemId", "uuid", "titleNumber", "barcode", "number")
_HOLDINGS_TAG = re.compile(r"85[2-5]|86[3-8]")
_NO_BARCODES = ("date", "price", "url", "titleNumber", "itemId", "holdingId", "uuid", "callNumber", "part", "years")
_ONE_CODE = re.compile(r"a?[-/$]?0(?:[-/]?[a0]){0,3}")
_YEARS = re.compile(r"(?:1[5-9]|20)\d\d(?:[-/](?:\d\d){1,2})?")
_MONTH, _DAY, _YEAR = "(?:0[1-9]|1[0-2])", r"(?:0[1-9]|[12]\d|3[01])", r"(?:19|20)?\d\d"
_COMPACT_DATE = re.compile(
    f"{_YEAR}{_MONTH}{_DAY}|{_MONTH}{_DAY}{_YEAR}|{_DAY}{_MONTH}{_YEAR}|(?:19|20)[0-9]{{2}}{_MONTH}"
)
_LIKE_LOGIN = re.compile(r"[a-z]{5,}\d*")
_TOKEN = re.compile(r"(?=(?:\D*\d){3})(?:[^\W_]|[$+/%.-]){4,30}")


class Sureness(StrEnum):
    SURE = "sure"
    LIKELY = "likely"
    WEAK = "a weak guess"  # which a draft only gives as a comment


class Guess(NamedTuple):
    role: str
    reason: str
    sureness: Sureness = Sureness.LIKELY


@dataclass(eq=False)
class Roles:
    table: Table
    guesses: dict[Column, Guess] = field(default_factory=dict)  # those of one role stand in their order

    def codes(self, role: str) -> str:
        return "".join(column.code for column, guess in self.guesses.items() if guess.role == role)

    def columns(self, role: str) -> list[Column]:
        return [column for column, guess in self.guesses.items() if guess.role == role]

    def sureness(self, role: str) -> Sureness:
        """A role is as sure as its least sure column."""
        own = {self.guesses[column].sureness for column in self.columns(role)}
        return next((each for each in reversed(Sureness) if each in own), Sureness.WEAK)

    def rate(self, column: Column, sureness: Sureness) -> None:
        self.guesses[column] = self.guesses[column]._replace(sureness=sureness)

    @property
    def free(self) -> list[Column]:
        return [column for column in self.table.columns if column not in self.guesses]

    def give(self, role: str, reason: str, score: Callable[[Column], float], least: float = _MOST) -> Column | None:
        """The role goes to the free column with the best score, if that is good enough."""
        scores = {column: score(column) for column in self.free}
        best = max(scores, key=scores.__getitem__, default=None)
        if best is None or scores[best] < least:
            return None
        self.guesses[best] = Guess(role, reason, Sureness.SURE if scores[best] >= _NEARLY_ALL else Sureness.LIKELY)
        return best


def has_check_digit(value: str) -> bool:
    """The check digit is Luhn's, as the usual library barcode has it."""
    if not (value.isascii() and value.isdigit() and len(value) > 7):
        return False
    doubled = (int(digit) * (1 + place % 2) for place, digit in enumerate(reversed(value)))
    return sum(number // 10 + number % 10 for number in doubled) % 10 == 0


def _bare(text: str) -> str:
    return re.sub(r"\|[a-z]|\W", "", text).casefold()


def _repeats_class(cell: Cell) -> bool:
    """Tell whether it starts like a call number that the record gives elsewhere."""
    for other in (each for each in cell.record if each is not cell.field):
        known = other.get_subfields("a") if other.tag in CLASS_TAGS else other.get_subfields("h") * (other.tag == "852")
        if any(len(start := _bare(text)) > 2 and start in _bare(cell.value) for text in known):
            return True
    return False


def _shaped_alike(column: Column) -> float:
    """Return the share of values with the column's usual form, whatever else a few of them may look like."""
    if len(column.cells) < _ENOUGH_VALUES or column.shaped(*_NO_BARCODES) > _NEARLY_ALL:
        return 0
    forms = Counter(re.sub(r"\d+", "0", re.sub(r"[^\W\d_]+", "a", cell.value)) for cell in column.cells)
    return sum(count for form, count in forms.most_common(3) if _ONE_CODE.fullmatch(form)) / len(column.cells)


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text).lstrip("0")


def _is_id_of_record(cell: Cell) -> bool:
    """Systems repeat a record's number with a prefix or zeros, as `ocm00123456` for 123456."""
    ids = [each.data or "" for each in cell.record if each.control_field]
    ids += [value for each in cell.record if each.tag in NUMBER_TAGS for value in each.get_subfields("a")]
    return cell.value in ids or (len(own := _digits(cell.value)) > 4 and own in map(_digits, ids))


def _are_dates(column: Column) -> bool:
    """Numbers that only count up may look like the days of one month, but not like those of several."""
    if column.share(lambda cell: _YEARS.fullmatch(cell.value)) > _NEARLY_ALL:
        return True
    is_varied = len({cell.value[:4] for cell in column.cells}) > 2
    return is_varied and column.share(lambda cell: _COMPACT_DATE.fullmatch(cell.value)) > _NEARLY_ALL


def barcode_score(column: Column) -> float:
    like_one = column.shaped("codabar", "barcode")
    # Short numbers and odd forms pass too, but lose against anything more like a barcode.
    possible = column.share(lambda cell: cell.shape in ("number", "code", "count") and _TOKEN.fullmatch(cell.value))
    possible = max(possible * (len(column.cells) > 1), _shaped_alike(column) - like_one)
    if column.uniqueness < _UNIQUE or like_one + possible < 0.5:
        return 0
    if column.share(_is_id_of_record) > 0.5 or _are_dates(column):
        return 0
    length, as_long = Counter(len(cell.value) for cell in column.cells).most_common(1)[0]
    evidence = 2 * like_one + column.shaped("codabar") + column.share(lambda cell: has_check_digit(cell.value))
    evidence += 0.7 * possible + 0.3 * as_long / len(column.cells) + 0.03 * min(length, 14)
    return evidence * column.uniqueness * (0.5 + column.fill / 2)


class Guesser:
    def __init__(self, survey: Survey) -> None:
        self._survey, self._local = survey, survey.tables.local

    def _is_named_elsewhere(self, cell: Cell) -> bool:
        """Tell whether a field of another kind in the same record has this id."""
        kind = cell.field.tag, cell.field.indicators
        others = (each for each in cell.record if (each.tag, each.indicators) != kind and not each.control_field)
        return any(value == cell.value for each in others for _, value in each.subfields)

    def _is_tie(self, cell: Cell) -> bool:
        if len(cell.value) < 4 or cell.shape not in (*_ID_SHAPES, "count", "code"):
            return False
        if cell.shape == "holdingId" or cell.value.casefold() in self._survey.holding_ids:
            return True
        is_title = any(each.data == cell.value for each in cell.record)
        return cell.shape in ("uuid", "number") and not is_title and self._is_named_elsewhere(cell)

    def _in_852(self, column: Column, codes: str) -> float:
        known = self._survey.place_codes
        return column.share(lambda cell: any(cell.value.casefold() in known[code] for code in codes))

    def _place_evidence(self, column: Column) -> float:
        return 2 * self._in_852(column, "bc") + column.share(self._has_word_for_place)

    def _has_word_for_place(self, cell: Cell) -> bool:
        """The "art" within a login such as jmartin is none."""
        words = self._local.libraries, self._local.shelves
        return any(
            each.match(cell.value) if _LIKE_LOGIN.fullmatch(cell.value) else each.search(cell.value) for each in words
        )

    def _depth(self, column: Column) -> tuple[float, float, int]:
        """A library comes before its shelves: as 852 has them, by their words, or as the one with fewer values."""
        is_shelf = column.share(lambda cell: self._local.shelves.search(cell.value))
        is_library = column.share(lambda cell: self._local.libraries.search(cell.value))
        return self._in_852(column, "c") - self._in_852(column, "b"), round(is_shelf - is_library), column.distinct

    def _place_score(self, column: Column) -> float:
        if column.fill < 0.5 or column.share(lambda cell: self._local.not_places.fullmatch(cell.value)) > 0.4:
            return 0
        if len(column.cells) > 30 and column.uniqueness > 0.6:
            return 0
        if any(map(self._local.logins.fullmatch, column.counts)) and self._in_852(column, "bc") < 0.5:
            return 0
        named = column.share(lambda cell: cell.shape in ("code", "isil", "status") and len(cell.value) > 1)
        evidence = (
            self._place_evidence(column)
            if named > 0.5
            else 2 * self._in_852(column, "bc") * (1 - column.shaped("flag"))
        )
        if not evidence:
            named -= 0.2 * column.share(lambda cell: _LIKE_LOGIN.fullmatch(cell.value))
        return (named + 0.3 * column.shaped("count", "number", "cutter") + evidence) * column.fill

    def _give_places(self, roles: Roles) -> None:
        if not roles.codes(BARCODE):
            roles.give(INSTITUTION, "an ISIL", lambda column: column.shaped("isil") * (column.fill > 0.9))
        first = roles.give(LOCATION, "", self._place_score, 0.25 if roles.codes(BARCODE) else _MOST)
        if first is None:
            return

        def second_score(column: Column) -> float:
            is_other = column.agreement(first) < 0.5 and self._place_evidence(column) > 0.3
            return self._place_score(column) * is_other

        found = [first, *filter(None, [roles.give(LOCATION, "", second_score)])]
        for column in sorted(found, key=self._depth):
            del roles.guesses[column]
            roles.guesses[column] = self._place_guess(column, roles)

    def _place_guess(self, column: Column, roles: Roles) -> Guess:
        """A few repeated codes may as well be item types or logins, so it takes more to call them places."""
        if self._in_852(column, "bc") > 0.5:
            return Guess(LOCATION, "as in 852", Sureness.SURE)
        if column.share(self._has_word_for_place) > 0.4:
            return Guess(LOCATION, "words for places")
        if column.share(lambda cell: _LIKE_LOGIN.fullmatch(cell.value)) > 0.5:
            return Guess(LOCATION, "codes that items share, or else logins", Sureness.WEAK)
        others = [each for each in roles.free if each is not column]
        twins = [each for each in others if column.agreement(each) > 0.5]
        rivals = [
            each for each in others if each not in twins and self._place_score(each) > 0.9 * self._place_score(column)
        ]
        is_likely = bool(twins) or not rivals
        return Guess(LOCATION, "a code that items share", Sureness.LIKELY if is_likely else Sureness.WEAK)

    def _give_call_number(self, roles: Roles) -> None:
        def score(column: Column) -> float:
            shapes = ("callNumber", "code", "text", "cutter", "price", "count")
            agrees = column.share(lambda cell: cell.shape in shapes and _repeats_class(cell))
            return max(column.shaped("callNumber"), agrees) * (0.5 + column.fill / 2)

        if first := roles.give(CALL_NUMBER, "by its form, or the record's own", score, 0.35):
            roles.give(CALL_NUMBER, "its second half", lambda c: c.shaped("cutter") * _follows(c, first), 0.5)

    def _is_statement(self, cell: Cell) -> bool:
        is_range = cell.shape in ("part", "years", "text") and "-" in cell.value
        return is_range and read_statement(cell.value, self._survey.tables.vocabulary).is_whole

    def roles(self, table: Table) -> Roles:
        roles = Roles(table)
        roles.give(TAG, "852 to 868", lambda c: c.fill * c.share(lambda cell: _HOLDINGS_TAG.fullmatch(cell.value)))
        roles.give(TIE, "as in a holding", lambda c: c.share(self._is_tie) * (0.8 + 0.2 * c.shaped("holdingId")), 0.45)
        if roles.codes(TAG):
            return roles
        barcode = roles.give(BARCODE, "unique", barcode_score, 0.8)
        if barcode and barcode.share(lambda cell: has_check_digit(cell.value)) > _MOST:
            roles.guesses[barcode] = Guess(BARCODE, "unique, with a check digit", Sureness.SURE)
        elif barcode and barcode.shaped("codabar") < _NEARLY_ALL:
            roles.guesses[barcode] = Guess(BARCODE, "unique, and shaped alike")
        roles.give(ITEM_ID, "unique", lambda c: c.shaped("itemId", "uuid") * (c.uniqueness > _UNIQUE))
        roles.give(STATUS, "known words", lambda c: c.shaped("status") * (1 - self._in_852(c, "bc")), 0.5)
        self._give_call_number(roles)
        if not barcode and not roles.codes(ITEM_ID):
            roles.give(STATEMENT, "understood as one", lambda c: c.share(self._is_statement), 0.3)
        roles.give(
            PART, "captions or years", lambda c: c.shaped("part", "years") + 0.1 * c.fill * c.shaped("part"), 0.5
        )
        roles.give(COPY, "by its caption", lambda c: c.shaped("copy"))
        self._give_places(roles)
        return roles


def _follows(column: Column, first: Column) -> float:
    return column.share(lambda cell: first.code + column.code in "".join(code for code, _ in cell.field.subfields))
