"""What a holding's notes, and statements of what is lacking, do to a share's runs."""

from collections.abc import Iterator

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.lacking import all_in_doubt, less
from marc2zh.extent.algebra.order import bounds
from marc2zh.extent.algebra.uniting import unite
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.notes import under_notes, verdict_of
from marc2zh.holdings.holding import Holding, Share
from marc2zh.holdings.statements_866 import Written
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import SEPARATOR
from marc2zh.tables.sources import Fields


def _notes(holding: Holding, fields: Fields, tables: Tables, *, public: bool) -> Iterator[str]:
    for source in holding.record.plan.extent_notes:
        if (source in tables.extent.public_notes) == public:
            is_of_items = source.tag in tables.piece_tags
            for note in source.values(fields):
                if not is_of_items or verdict_of(note, tables.vocabulary).says_lacking:
                    yield note


def _has_less(left: list[Run], runs: list[Run]) -> bool:
    """Whether a part was taken out, and not only put in doubt."""

    def spans(some: list[Run]) -> list[object]:
        return [bounds(run) for run in unite([run._replace(doubtful=False, break_after="") for run in some])]

    return spans(left) != spans(runs)


def weigh_notes(holding: Holding, share: Share, fields: Fields, written: list[Written], tables: Tables) -> None:
    runs = share.runs
    if not runs:
        return
    for _, text, _, read in written:
        if read.fault and (verdict := verdict_of(text, tables.vocabulary)).is_limited and verdict.says_lacking:
            runs = under_notes(runs, [text], tables.vocabulary)
        elif read.has_remarks and (len(runs) > len(read.runs) or not read.runs):
            is_about_all = read.is_limited and not read.runs
            runs = less(all_in_doubt(runs) if is_about_all else runs, read.lacking, read.incomplete)
    # Older tables name the statements themselves among the notes.
    notes = dict.fromkeys(_notes(holding, fields, tables, public=True))
    for each in written if notes else ():
        notes.pop(each.text, None)
    public = under_notes(runs, notes, tables.vocabulary)
    others = dict.fromkeys(_notes(holding, fields, tables, public=False))
    left = under_notes(public, others, tables.vocabulary)
    if left == share.runs:
        return
    if left != public:
        holding.record.warn(WarningCode.STAFF_NOTE_LIMITS, share.family.text)
    if _has_less(left, share.runs):
        share.words = ""
        starts = {run.start for run in left}
        if any(run.is_single and run.start not in starts for run in share.runs):
            holding.record.warn(WarningCode.NAMED_AS_LACKING, share.family.text)
    share.runs = left


def show_doubt(holding: Holding, tables: Tables) -> None:
    """A doubt that comes from a staff note or a code gets a note of its own, or a summary would claim all its parts."""
    for share in holding.shares:
        # A period of retention explains the doubt about an open run.
        in_doubt = (run for run in share.runs if run.doubtful and (run.end or not holding.retention))
        if doubted := [run._replace(doubtful=False) for run in in_doubt]:
            notes = [holding.record.plan.rows["unit"]["bibPartNotes"].read(share.fields), share.remark]
            said = [each for note in filter(None, notes) for each in note.split(SEPARATOR)]
            if not any(run.doubtful for run in under_notes(doubted, said, tables.vocabulary)):
                share.remark = SEPARATOR.join(filter(None, (share.remark, tables.messages.label("inDoubt"))))
