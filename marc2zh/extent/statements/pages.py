"""Read a piece that names its pages. `v.1 pp.1-269` is only some of v.1, while `v.1:no.2 pp.90-180` is all of no.2."""

from collections.abc import Callable, Sequence

from marc2zh.extent.numerals import numbers
from marc2zh.extent.runs import Level, Part, Run
from marc2zh.extent.statements.tokens import NotUnderstood
from marc2zh.extent.vocabulary import Vocabulary


def _pages(*numbers: str) -> tuple[Level]:
    return (Level("p.", "/".join(numbers), "p"),)


def read_with_pages(text: str, read: Callable[[str], Sequence[Run]], vocabulary: Vocabulary) -> list[Run]:
    """Read one run and its pages, which become a level below a volume, and else a second numbering."""
    ranges = [found for pattern in vocabulary.pages_patterns for found in pattern.finditer(text)]
    if len(ranges) != 1:
        raise NotUnderstood
    (found,) = ranges
    runs = read(f"{text[: found.start()]} {text[found.end() :]}".strip())
    if len(runs) != 1 or (numbers(found[1] or "") or (0, 0)) > (numbers(found[2] or "") or (-1, -1)):
        raise NotUnderstood
    run, first, last = runs[0], found[1], found[2]
    if run.end is None or not run.start.enumeration or run.start.alternative:
        raise NotUnderstood
    if len(run.end.enumeration) > 1 or run.by_months:
        ends = [_pages(first, last)] * 2 if run.is_single else [_pages(first), _pages(last)]
        return [run._replace(start=run.start._replace(alternative=ends[0]), end=run.end._replace(alternative=ends[1]))]
    if not run.is_single:
        raise NotUnderstood  # the pages may be those of the last volume alone
    part = Part(run.start.enumeration + _pages(first, last), run.start.chronology)
    return [run._replace(start=part, end=part)]
