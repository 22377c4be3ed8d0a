"""A run counts what it met and no table read."""

from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from marc2zh.holdings.loans import CIRCULATION_FILE
from marc2zh.readers.frames import Outline
from marc2zh.tables.compiled import Tables

_MAX_CODE_VALUES = 2000


class UnknownCode(NamedTuple):
    source: str
    value: str


class Unmapped:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._is_of_holdings = tables, lru_cache(2048)(tables.is_of_holdings)
        self._fields: Counter[tuple[str, str]] = Counter()  # by tag and subfield codes
        self._codes: Counter[UnknownCode] = Counter()
        self.institutions: Counter[str] = Counter()  # fields that name one and are not read, by tag

    def _add_institutions(self, tags: list[str], count: int) -> None:
        """An 850 beside holdings came with the cataloguing, and says nothing of what its libraries have today."""
        layout, row = self._tables.record, self._tables.rows["location"]["holdingInstitution"]
        if layout.item_tags or layout.location in tags:
            self.institutions.update({tag: count * tags.count(tag) for tag in row.tags.intersection(tags)})

    def add_outlines(self, outlines: Mapping[Outline, int]) -> None:
        used = self._tables.used
        for outline, count in outlines.items():
            self._add_institutions(outline.tags.split(), count)
            for tag, subfields in outline.fields():
                # A bibliographic description is not something left behind.
                if not outline.is_bibliographic or self._is_of_holdings(tag):
                    self._fields[tag, "".join(sorted(set(subfields))) if tag > "009" and tag in used else ""] += count

    def add_codes(self, codes: Mapping[UnknownCode, int]) -> None:
        for code, count in codes.items():
            has_room = code in self._codes or len(self._codes) < _MAX_CODE_VALUES
            self._codes[code if has_room else UnknownCode(code.source, "(other values)")] += count

    def statuses(self) -> dict[str, int]:
        rows = self._tables.rows["circulation"]["circStatus"]
        places = {f"{tag} ${code}" for source in rows.sources for tag in source.tags for code in source.codes}
        places |= {CIRCULATION_FILE, *(source.label for source in rows.sources)}
        found: Counter[str] = Counter()
        for (source, value), count in sorted(self._codes.items()):
            if source in places:
                found[value] += count
        return dict(found.most_common())

    def as_dict(self) -> dict[str, object]:
        tags = Counter(self.institutions)
        subfields: Counter[str] = Counter()
        for (tag, codes), count in self._fields.items():
            if tag not in self._tables.used:
                tags[tag] += count
                continue
            for code in codes:
                if code not in self._tables.used[tag] and (tag, code) not in self._tables.privacy.staff_notes:
                    subfields[f"{tag}${code}"] += count
        values: dict[str, dict[str, int]] = {}
        for (source, value), count in sorted(self._codes.items()):
            values.setdefault(source, {})[value] = count
        return {"tags": dict(sorted(tags.items())), "subfields": dict(sorted(subfields.items())), "codes": values}
