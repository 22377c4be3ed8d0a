"""words.toml becomes the vocabulary that extent is read with."""

import re

from marc2zh.extent.note_vocabulary import NoteWords
from marc2zh.extent.vocabulary import Frequency, Vocabulary, Words
from marc2zh.tables.loading import Written


def rewriting(written: list[str]) -> tuple[re.Pattern[str], str]:
    if len(written) != 2:
        raise ValueError("needs a regular expression and what it becomes")
    pattern = re.compile(written[0])
    pattern.sub(written[1], "")  # refuses a group that the expression lacks
    return pattern, written[1]


def vocabulary_of(written: Written) -> Vocabulary:
    levels = ("enumeration", "chronology", "alternativeEnumeration", "alternativeChronology")
    words = Words(
        captions=written["captions"],
        series=written["series"],
        months=written["months"],
        seasons=written["seasons"],
        languages=written["languages"],
        ordinals=written["ordinals"],
        date_captions=written["dateCaptions"],
        phrases={
            kind: [phrase for group in groups.values() for phrase in group]
            for kind, groups in written["phrases"].items()
        },
        of_notes=NoteWords(
            written["periodWords"],
            written["numberWords"],
            written["noteClasses"],
            {
                effect: {name: row["pattern"] for name, row in rows.items()}
                for effect, rows in written["notePatterns"].items()
            },
        ),
        rewritings=[rewriting(each) for each in written["rewritings"].values() if each],
        frequencies={
            code: Frequency(row.get("perYear", 0), row.get("months", 0), row.get("days", 0))
            for code, row in written["frequencies"].items()
        },
        subfields=tuple(written["extent"][name] for name in levels),
    )
    return Vocabulary(words)
