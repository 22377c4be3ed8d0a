"""Runs are displayed in the punctuation of ANSI/NISO Z39.71."""

from collections.abc import Sequence

from marc2zh.extent.numerals import is_number
from marc2zh.extent.runs import NO_GAP, Level, Levels, Part, Run
from marc2zh.extent.vocabulary import DATE_KEYS, DAY, MONTH, SEASON, Lexicon


class Display:
    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon

    def _value(self, level: Level) -> str:
        if level.key not in (MONTH, SEASON, DAY):
            return level.value
        pieces = []
        for piece in level.value.split("/"):
            if is_number(piece) and level.key == DAY:
                piece = str(int(piece))
            elif is_number(piece) and (level.key == MONTH or int(piece) > 4):
                piece = self.lexicon.months.get(int(piece), piece)
            pieces.append(piece)
        return "/".join(pieces)

    def level(self, level: Level) -> str:
        value = self._value(level)
        if level.key in DATE_KEYS or level.caption.startswith("("):
            return value
        series, colon, caption = level.caption.rpartition(":")
        if caption.startswith("+"):
            number = value.strip("[]")
            if is_number(number):
                value = value.replace(number, self.lexicon.ordinal(number))
            return f"{series}{colon}{value} {caption[1:].strip('() ')}".rstrip()
        return level.caption + (" " if caption[-1:].isalnum() else "") + value

    def _numbers(self, levels: Levels) -> str:
        return ":".join(map(self.level, levels))

    def _dates(self, levels: Levels) -> str:
        sides = [level.value.split("/") for level in levels]
        # 2003/2004 with 12/01 reads better as 2003:Dec./2004:Jan.
        if len(levels) > 1 and levels[1].key == MONTH and all(len(side) == 2 for side in sides[-2:]):
            halves = [
                tuple(level._replace(value=side[half]) for level, side in zip(levels, sides, strict=True))
                for half in (0, -1)
            ]
            return self._dates(halves[0]) + "/" + self._dates(halves[1][len(sides[0]) == 1 :])
        text = ""
        for above, level in zip((None, *levels), levels, strict=False):
            text += (" " if level.key == DAY and above and above.key == MONTH else ":") + self.level(level)
        return text[1:]

    def numbers(self, part: Part) -> str:
        return "=".join(self._numbers(levels) for levels in (part.enumeration, part.alternative) if levels)

    def dates(self, part: Part) -> str:
        return "=".join(self._dates(levels) for levels in (part.chronology, part.alternative_chronology) if levels)

    def part(self, part: Part) -> str:
        numbers, dates = self.numbers(part), self.dates(part)
        return f"{numbers}({dates})" if numbers and dates else numbers or dates

    def run(self, run: Run) -> str:
        if run.is_single:
            return self.part(run.start)
        return f"{self.part(run.start)}-{self.part(run.end) if run.end else ''}"

    def runs(self, runs: Sequence[Run]) -> str:
        return "".join(self.run(run) + (";" if run.break_after == NO_GAP else ",") for run in runs)[:-1]
