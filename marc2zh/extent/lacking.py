"""What notes such as "Lacks v.5" do to a unit's runs."""

from collections.abc import Sequence

from marc2zh.extent.order import bounds, comparable
from marc2zh.extent.runs import Run
from marc2zh.extent.text.statement import parse
from marc2zh.extent.uniting import with_captions
from marc2zh.extent.vocabulary import Vocabulary

_MAX_NAMED = 200


def _named(text: str, vocabulary: Vocabulary) -> list[Run]:
    """The parts in `Lacks v.5` or `v.5 missing`, as far as they can be read."""
    pieces = [piece.strip(" .,;:<>") for piece in vocabulary.lacking.split(text)]
    if len(pieces) == 2 and not pieces[1]:
        pieces.reverse()
    return [
        run
        for piece in pieces[1:]
        for run in parse(piece.removesuffix(")") if "(" not in piece else piece, vocabulary) or ()
    ]


def in_doubt(runs: Sequence[Run], notes: Sequence[str], vocabulary: Vocabulary) -> list[Run]:
    """The runs, marked as doubtful, less those that the notes name as lacking altogether."""
    named = [run for note in notes for run in _named(note, vocabulary)][:_MAX_NAMED]
    absent = [span for run in with_captions(named, runs) if (span := bounds(run))]

    def is_absent(run: Run) -> bool:
        span = bounds(run)
        return span is not None and any(comparable(gone.keys, span.keys) and gone.covers(span) for gone in absent)

    return [run._replace(doubtful=True) for run in runs if not is_absent(run)]
