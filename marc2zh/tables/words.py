"""words.toml as the vocabulary that extent is read with."""

from marc2zh.extent.vocabulary import Frequency, Vocabulary, Words
from marc2zh.tables.loading import Written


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
        frequencies={
            code: Frequency(row.get("perYear", 0), row.get("months", 0), row.get("days", 0))
            for code, row in written["frequencies"].items()
        },
        subfields=tuple(written["extent"][name] for name in levels),
    )
    return Vocabulary(words)
