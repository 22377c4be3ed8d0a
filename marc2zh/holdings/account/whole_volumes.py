"""A list of issues does not show that it is all of its volume. So such a volume is marked as complete."""

from collections.abc import Sequence

from marc2zh.extent.algebra.order import Bounds, Cover, bounds, comparable
from marc2zh.extent.algebra.uniting import numberings
from marc2zh.extent.patterns.counting import at_volume_edge
from marc2zh.extent.runs import Part, Run
from marc2zh.model import Description, Extent, ListedPart
from marc2zh.schema.codes import Completeness

_COMPLETE = {"childCompletenessDesig": Completeness.complete}


def _is_all_there(part: ListedPart) -> bool:
    return all(map(_is_all_there, part.parts)) if part.parts else part.number_of_pieces > 0


def _needs_mark(part: ListedPart) -> bool:
    """A volume does not look whole if it lists issues, or has a month as an annual may."""
    if part.is_dated or part.summary is not None:
        return False
    return len(part.chronology) > 1 and not part.parts if part.is_lowest else not part.pieces


def _whole_span(run: Run) -> Bounds | None:
    """A run that starts at a volume's first issue, or ends at its last, has all of that volume's end."""
    start, end = run.start, run.end
    if run.by_months or end is None:
        return None
    if at_volume_edge(start, run.pattern, end=False):
        start = Part(start.enumeration[:1])
    if at_volume_edge(end, run.pattern, end=True):
        end = Part(end.enumeration[:1])
    return bounds(run._replace(start=start, end=end))


def with_whole_volumes(
    parts: tuple[ListedPart, ...], extent: Extent, unlisted: Sequence[Run]
) -> tuple[ListedPart, ...]:
    """`unlisted` has the runs that stand as ranges, whose issues are not among the parts."""
    if not any(map(_needs_mark, parts)):
        return parts
    held = numberings(extent.held)
    if len(held) != 1 or not held[0].keys:
        return parts  # a volume's number may come twice, or be no number
    whole = Cover([span for _, run, _ in held[0].runs if (span := _whole_span(run))])
    in_ranges = Cover([span for run in unlisted if (span := bounds(run))])

    def is_whole(part: ListedPart) -> bool:
        if not _needs_mark(part):
            return False
        span = bounds(Run(Part(part.levels), Part(part.levels)))
        if span is None or not comparable(span.keys, held[0].keys):
            return False
        return span in whole and not in_ranges.touches(span) and _is_all_there(part)

    return tuple(
        [
            part._replace(description=Description({**part.description, **_COMPLETE})) if is_whole(part) else part
            for part in parts
        ]
    )
