"""This is the grammar of statements. It records what is written; bare_numbers.py decides what bare numbers mean.

statement = item {[separator] item} [separator] ["//"]
item      = point {"-" point} ["-" | open]
point     = [series] [levels ["=" levels]] ["(" levels ")"] [dates] [":" levels]
levels    = level {[":" | ","] level}
level     = caption value | ordinal [caption] | value
"""

from dataclasses import dataclass, field

from marc2zh.extent.numerals import from_roman, full_year, numbers
from marc2zh.extent.runs import GAP, NO_GAP, Level
from marc2zh.extent.statements.dates import DateSpan, completed, ordered, read_date, read_enclosed, starts_date
from marc2zh.extent.statements.tokens import NotUnderstood, Token, Tokens
from marc2zh.extent.vocabulary import VOLUME_RANK, YEAR, Caption, Vocabulary

_MAX_LEVELS = 6
_NUMERALS = ("number", "label", "ordinal")
# After a smaller number, 1950 is a year. After a number above 999, it is a number too.
_SMALL = 500


@dataclass(slots=True)
class Point:
    series: str | None = None
    levels: list[Level] = field(default_factory=list)
    alternative: list[Level] = field(default_factory=list)
    dates: list[DateSpan] = field(default_factory=list)
    repeats_caption: bool = False
    after_comma: bool = False  # a lower level follows a comma, so it might be another numbering
    at: int = 0


@dataclass(slots=True)
class Item:
    points: list[Point]
    open: bool = False
    doubtful: bool = False
    break_after: str = ""


def _as_written(token: Token) -> Caption:
    """Return the table's spelling, but `Årg.` keeps its capital."""
    caption: Caption = token.meaning
    if token.text.lower() == caption.text.lower().rstrip(".") and not (token.text.isupper() and token.text.isascii()):
        return caption._replace(text=token.text + caption.text[len(token.text) :])
    return caption


class Grammar:
    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self._tokens, self._vocabulary = Tokens(text, vocabulary), vocabulary
        self._previous = Point()
        self._keys: list[str] = []  # the captions in force, top first
        self._year_after_stop = False

    def statement(self) -> list[Item]:
        try:
            return self._items()
        except NotUnderstood as fault:
            stop = self._tokens.fault()
            raise stop if fault.reason == "notation" else NotUnderstood(fault.reason, stop.at) from None

    def _items(self) -> list[Item]:
        tokens, items = self._tokens, []
        while True:
            items.append(item := self._item())
            if separator := tokens.take(",", ";"):
                marks = [separator.kind]
                while doubled := tokens.take(",", ";"):
                    marks.append(doubled.kind)
                item.break_after = GAP if "," in marks else NO_GAP
            if not item.open:
                tokens.take("//")
            if tokens.kind() == "end":
                return items
            glued = item.points[-1].dates or tokens.kind() in ("series", "named series")
            if item.open or not (separator or glued):
                raise NotUnderstood
            # In the German `1.1950,3` the 3 is an issue, not the next volume.
            if self._year_after_stop and item.break_after == GAP and not tokens.peek(1).is_year:
                raise NotUnderstood

    def _item(self) -> Item:
        tokens, began = self._tokens, self._tokens.index
        item = Item([self._point(0)])
        while tokens.take("-"):
            if tokens.kind() in ("end", ",", ";", "open"):
                item.open = True
                break
            item.points.append(self._point(len(item.points)))
        if tokens.take("open") or (tokens.kind(1) == "end" and tokens.take("+")):
            item.open = True
        item.doubtful = tokens.doubtful_since(began)
        return item

    def _point(self, place: int) -> Point:
        """`place` is how many points of the same range came before."""
        tokens, at = self._tokens, self._tokens.peek().at
        point = Point(self._series(), at=at)
        if self._is_date(place) and not point.series:
            self._date_first(point, place)
        elif tokens.kind() != "(" or self._hidden_caption():
            point.after_comma = self._levels(point.levels, [self._level()])
            if tokens.take("="):
                self._levels(point.alternative, [self._level()])
        self._enclosed(point)
        if point.levels and not point.dates:
            self._trailing_dates(point, place)
        if len(point.levels) == len(point.dates) == 1 and tokens.kind() == ":":
            self._levels(point.levels, [])  # the Nordic 55(2017):1
        if not point.levels and (point.series or not point.dates):
            raise NotUnderstood
        keys = [level.key for level in point.levels]
        point.repeats_caption = bool(place and keys and keys[0])
        if keys and keys[0] and keys[0] not in self._keys[1:]:
            self._keys = keys
        elif keys:
            self._keys = list(dict.fromkeys((self._keys or keys[:1]) + [key for key in keys if key]))[:_MAX_LEVELS]
        self._previous = point
        return point

    def _series(self) -> str | None:
        tokens = self._tokens
        is_enclosed = tokens.kind(1) in ("series", "named series") and tokens.take("(")
        if named := tokens.take("named series"):
            series: str = named.meaning
        else:
            if tokens.kind() in _NUMERALS and tokens.kind(1) == "series" and not tokens.peek().is_year:
                value, word = tokens.next().text, tokens.next().meaning
            elif token := tokens.take("series"):
                value, word = self._value(True), token.meaning
            else:
                return None
            series = word + ("" if word.endswith(".") else " ") + value
        if is_enclosed and not tokens.take(")"):
            raise NotUnderstood
        tokens.take(":", ",")
        return series

    def _hidden_caption(self) -> bool:
        """Some systems print the caption `(yr.)`; step over it."""
        tokens = self._tokens
        if self._vocabulary.date_key(tokens.peek(1).text) == YEAR and tokens.kind(2) == ")" and tokens.peek(3).is_year:
            tokens.index += 3
            return True
        return False

    def _last_number(self) -> int | None:
        levels = self._previous.alternative or self._previous.levels
        span = numbers(levels[-1].value) if levels and levels[-1].key != YEAR else None
        return span[1] if span else None

    def _dates_follow(self, ahead: int) -> bool:
        tokens = self._tokens
        return starts_date(tokens, ahead + (tokens.kind(ahead) == "("))

    def _is_date(self, place: int) -> bool:
        """Tell whether the point that starts here starts with a date, not with a number."""
        tokens, previous, number = self._tokens, self._previous, self._last_number()
        token = tokens.peek()
        if token.is_year and number is not None and self._keys[:1] != [YEAR]:
            if number >= 1000 or (self._dates_follow(1) and tokens.kind(1) != "month"):
                return False
            stays_open = tokens.kind(1) == "-" and tokens.kind(2) in ("end", "open")
            if number < _SMALL and (previous.dates or stays_open or tokens.kind(1) in ("/", ":", "month")):
                return True
            if token.text >= "1800" and not (place and self._vocabulary.rank(self._keys[-1]) > VOLUME_RANK):
                raise NotUnderstood("year")  # v.1-1977
            return False
        if starts_date(tokens):
            return token.is_year or token.kind == "month" or number is None or bool(previous.dates) == (not place)
        if token.kind != "number" or previous.levels or not previous.dates or self._dates_follow(1):
            return False
        # A short year or a day. After a comma, a small number could be an issue.
        return bool(place) or previous.dates[-1].start.last == "day" or (len(token.text) == 2 and token.text > "53")

    def _date_first(self, point: Point, place: int) -> None:
        tokens, previous = self._tokens, self._previous
        before = previous.dates[-1].end if previous.dates and not previous.levels else None
        date = read_date(tokens, before)
        if date.year and not date.month and self._numbers_follow_year():
            self._levels(point.levels, [Level(YEAR, date.year, YEAR)])
            return
        if not place or not date.year:
            date = completed(date, before)
        point.dates = [DateSpan(date, date)]

    def _numbers_follow_year(self) -> bool:
        tokens = self._tokens
        if tokens.kind() == "(":
            return starts_date(tokens, 1) and tokens.peek(-1).kind != ")"
        if tokens.kind() == ",":
            return tokens.kind(1) == "caption" and tokens.peek(1).meaning.rank > VOLUME_RANK
        return tokens.kind() in (":", "caption")

    def _value(self, captioned: bool) -> str:
        tokens = self._tokens
        token = tokens.next()
        if token.kind not in ("number", "label"):
            lettered = captioned or any(level.value.isalpha() for level in self._previous.levels[-1:])
            is_letter = token.text.isascii() and len(token.text) == 1 and token.text.isalpha()
            if not lettered or not (is_letter or (token.kind == "word" and from_roman(token.text))):
                raise NotUnderstood
        pieces = [token.text]
        while tokens.kind() == "/" and tokens.kind(1) == "number":
            tokens.index += 1
            pieces.append(tokens.next().text)
        if "?" in "".join(pieces):
            raise NotUnderstood
        return "/".join(pieces)

    def _level(self) -> Level:
        tokens = self._tokens
        if tokens.kind() == "ordinal" or (tokens.kind(1) == "caption" and self._is_stopped_ordinal()):
            value = tokens.next().text
            if tokens.kind() == "caption" and (tokens.kind(1) != "number" or tokens.peek(1).is_year):
                caption = _as_written(tokens.next())
                return Level("+" + caption.text, value, caption.key)
            return Level("+", value, "")
        # The V of `v.I-V` is a number, not a caption.
        is_caption = tokens.kind() == "caption" and tokens.kind(1) in (*_NUMERALS, "word", "caption")
        if not is_caption:
            if tokens.peek().is_year and tokens.kind(-1) == ")" and not self._keys[:1]:
                return Level(YEAR, tokens.next().text, YEAR)
            return Level("", self._value(False), "")
        word = tokens.next()
        value = self._value(True)
        head, slash, tail = value.partition("/")
        if self._vocabulary.date_key(word.text) == YEAR and tokens.peek(-3 if slash else -1).is_year:
            return Level(YEAR, head + slash + (full_year(tail, head) or tail), YEAR)
        caption = _as_written(word)
        return Level(caption.text, value, caption.key)

    def _is_stopped_ordinal(self) -> bool:
        """`5. Aufl.`, as German and the Nordic languages write ordinals."""
        tokens = self._tokens
        no_value = tokens.kind(2) not in ("number", "label", "word") or tokens.peek(2).is_year
        return tokens.kind() == "number" and tokens.peek(1).gap.startswith(".") and no_value

    def _levels(self, levels: list[Level], first: list[Level]) -> bool:
        """It adds the levels, and tells whether a comma stood between any."""
        levels += first
        has_comma = False
        while self._goes_down(levels):
            has_comma = has_comma or self._tokens.kind() == ","
            self._tokens.take(":", ",")
            if self._tokens.peek().is_year and len(levels) == 1 and not self._dates_follow(1):
                raise NotUnderstood("year")  # v.63:1918 is an issue or a year
            levels.append(self._level())
            if len(levels) > _MAX_LEVELS:
                raise NotUnderstood
        return has_comma

    def _goes_down(self, levels: list[Level]) -> bool:
        tokens = self._tokens
        if tokens.kind() == ":":
            return True
        after_comma = tokens.kind() == ","
        token = tokens.peek(after_comma)
        if token.kind != "caption" or any(level.key == token.meaning.key for level in levels):
            return False
        if not after_comma:
            return True
        key = token.meaning.key
        if not levels[-1].key:
            # In `no.1-3, no.5` the 3 is itself a number of that caption.
            if self._keys[:1] == [key] or (key in self._keys and not self._previous.dates):
                return False
            if len(levels) > 1:
                return bool(token.meaning.rank > len(levels))
        return bool(token.meaning.rank > self._vocabulary.rank(levels[-1].key))

    def _enclosed(self, point: Point) -> None:
        tokens = self._tokens
        if tokens.kind() == "(" and tokens.kind(1) == "caption" and not point.alternative:
            tokens.index += 1
            level, rank = self._level(), self._vocabulary.rank
            # v.5 (no.2) is an issue of v.5, while no.21 (v.6) and v.2:no.1 (no.5) have a second numbering.
            is_below = len(point.levels) == 1 and rank(point.levels[0].key) < rank(level.key)
            self._levels(point.levels if is_below or not point.levels else point.alternative, [level])
            if tokens.kind() == "," and starts_date(tokens, 1) and not point.dates:
                tokens.index += 1
                point.dates = read_enclosed(tokens)
            elif not tokens.take(")"):
                raise NotUnderstood
        if not point.dates:
            if tokens.kind() == "," and tokens.kind(1) == "(" and point.levels:
                tokens.index += 1
            if tokens.kind(1) != ")" and tokens.take("("):
                point.dates = read_enclosed(tokens)
        if tokens.kind() == "(" and tokens.kind(1) == ")":  # in NACSIS, `4()` is a volume that is incomplete
            tokens.next().doubtful = tokens.next().doubtful = True

    def _trailing_dates(self, point: Point, place: int) -> None:
        """Read dates without parentheses: `v.1 1925`, `v.1 Feb.1925`, `34-41, 1981-88`."""
        tokens = self._tokens
        if tokens.kind() == "," and (tokens.peek(1).is_year or tokens.kind(1) == "month"):
            number = numbers(point.levels[-1].value)
            if YEAR in (point.levels[0].key, *self._keys[:1]) or not number or number[1] >= 1000:
                return
            if number[1] >= _SMALL:
                raise NotUnderstood
            if tokens.kind(2) == "(":
                return
            tokens.index += 1
        elif not starts_date(tokens):
            return
        self._year_after_stop = tokens.peek().gap == "."
        start = read_date(tokens)
        point.dates = [DateSpan(start, start)]
        if tokens.kind() != "-" or (place and self._previous.dates):
            return
        is_short = tokens.kind(1) == "number" and not starts_date(tokens, 1)
        if is_short and (self._dates_follow(2) or tokens.kind(2) in (":", "caption")):
            return
        if is_short and not place and start.last == "year":
            raise NotUnderstood("year")  # v.1 1950-60
        if place and tokens.kind(1) in ("end", "open", ",", ";") and tokens.kind(-2) == ",":
            raise NotUnderstood("year")  # in `v.1-6, 1990-` the year may be v.1's, v.6's, or begin another run
        if is_short or starts_date(tokens, 1):
            tokens.index += 1
            point.dates = [ordered(start, read_date(tokens, start))]
