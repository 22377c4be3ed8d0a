"""A survey is one pass over an export, which counts what it holds and converts nothing."""

from collections import Counter
from functools import lru_cache

from pymarc import Field

from marc2zh.batch.sorting import BIBLIOGRAPHIC, HOLDINGS, Sorter
from marc2zh.batch.unread_fields import UnreadFields
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.statements.reading import read_statement
from marc2zh.holdings.holding import Path
from marc2zh.holdings.local_items import place_of
from marc2zh.holdings.locations_852 import names_in
from marc2zh.inspection.doubtful_notes import DoubtfulNotes
from marc2zh.inspection.samples import Samples, Values
from marc2zh.readers.decoding import charset_of, decode
from marc2zh.readers.frames import Damaged, FileWarning, Frame, RecordWarning
from marc2zh.readers.inputs import Inputs, Source
from marc2zh.tables.compiled import SUPPRESS, Tables
from marc2zh.tables.sources import Fields, by_tag

WITH_HOLDINGS, DELETED, DAMAGED = "bibliographic with holdings", "deleted", "damaged"
# The title's own call numbers, which an item's often repeats.
CLASS_TAGS = {"050", "082", "084", "086", "090", "092", "099"}
# The numbers that other systems have given the record.
NUMBER_TAGS = {"010", "035"}
_MAX_PLACES, _MAX_IDS = 20_000, 50_000


class Survey:
    def __init__(self, tables: Tables, encoding: str | None, institution: str) -> None:
        self.tables, self._encoding, self._institution = tables, encoding, institution
        self.serializations: Counter[str] = Counter()
        self.encodings, self.statuses = Values(), Values()
        self.kinds: Counter[str] = Counter()
        self.notices: Counter[str] = Counter()  # by the code of the warning
        self.places: Counter[Path] = Counter()  # an institution that is not known is empty
        self.suppressed: Counter[str] = Counter()  # records, locations and items
        self.suppressed_places: Counter[Path] = Counter()
        self.statements = self.understood = 0
        self.has_holdings = False
        self.place_codes = {code: Values() for code in "abc"}  # of 852, in lower case
        self.holding_ids: set[str] = set()
        self.samples, self.unread_fields = Samples(encoding), UnreadFields(tables, encoding)
        self.doubtful_notes = DoubtfulNotes(tables, encoding)
        self._sorter = Sorter(tables, encoding)
        self._suppressing = [tables.rows[section][SUPPRESS] for section in ("location", "piece")]
        self._is_local = lru_cache(1024)(tables.local.has)
        self._is_understood = lru_cache(4096)(lambda text: read_statement(text, tables.vocabulary).is_whole)
        self._text_tags = {family.text for family in tables.families}
        self._extent_tags = tables.extent_tags | tables.note_tags
        self._standard = {tables.record.location, *tables.piece_tags}
        self._context = {"001", *NUMBER_TAGS, *CLASS_TAGS, *self._standard}

    def _encoding_of(self, frame: Frame, notes: list[RecordWarning]) -> str:
        if guessed := next((note.detail for note in notes if note.code == WarningCode.ENCODING_GUESSED), None):
            return f"guessed ({guessed})"
        if frame.data.isascii() and b"\x1b" not in frame.data:
            return "ASCII"
        return "Unicode" if frame.charset else (charset_of(frame, self._encoding) or "UTF-8").upper()

    def _add_place(self, own: Fields, is_suppressed: bool) -> None:
        root, below = place_of(self.tables.rows["location"], own)
        path = (*(root or [self._institution]), *below)
        if (root or below) and (path in self.places or len(self.places) < _MAX_PLACES):
            self.places[path] += 1
            self.suppressed_places[path] += is_suppressed

    def _add_holdings(self, fields: list[Field], is_suppressed: bool) -> None:
        """Count the holdings as the profiles in force read them."""
        tables = self.tables
        for field in fields:
            own = {field.tag: [field]}
            is_item = tables.record.is_item(field.tag, field.indicator1 + field.indicator2)
            is_piece, is_place = is_item or field.tag in tables.piece_tags, field.tag == tables.record.location
            is_hidden = (is_piece or is_place) and any(row.read(own) for row in self._suppressing)
            self.suppressed["items" if is_piece else "locations"] += is_hidden
            if is_item or is_place:
                self._add_place(own, is_suppressed or is_hidden)
            if is_piece:
                for choice in tables.rows["circulation"]["circStatus"].choices:
                    if choice.constant is None:
                        for word in choice.values(own):
                            self.statuses.add(word)
            if field.tag in self._text_tags:
                for text in field.get_subfields(tables.extent.text)[:1]:
                    self.statements += 1
                    self.understood += self._is_understood(text)

    def _add_known(self, fields: Fields, own_id: str) -> None:
        """Note the places and ids that a local field may agree with."""
        ids = [own_id.casefold()] if own_id else []
        for place in fields.get(self.tables.record.location, ()):
            ids += names_in(place, self.tables)
            for code, value in place.subfields:
                if code in self.place_codes and value:
                    self.place_codes[code].add(value.casefold())
        if len(self.holding_ids) < _MAX_IDS:
            self.holding_ids.update(name[:100] for name in ids)

    def _add(self, frame: Frame, file: str, position: int) -> None:
        read = self._sorter.normalized(frame)
        kind = DELETED if read.is_deleted else self._sorter.kind(read)
        self.kinds[WITH_HOLDINGS if kind == BIBLIOGRAPHIC and self._sorter.has_holdings(read) else kind] += 1
        if kind == DELETED:
            return
        self.unread_fields.watch(read, file, position)
        own_tags = {tag for tag in frame.tags if tag in self._standard or self._is_local(tag)}
        _, fields, notes, _ = decode(frame, self._encoding, own_tags | self._extent_tags)
        self.encodings.add(self._encoding_of(frame, notes))
        self._add_known(by_tag(fields), self._sorter.record_id(read) if kind == HOLDINGS else "")
        self.samples.add(frame, [field for field in fields if field.tag in own_tags], self._context)
        is_suppressed = self._sorter.is_suppressed(read)
        self.suppressed["records"] += is_suppressed
        self.has_holdings = self.has_holdings or kind == HOLDINGS or self._sorter.has_holdings(read)
        fields = fields if read is frame else decode(read, self._encoding).fields
        self._add_holdings(fields, is_suppressed)
        self.doubtful_notes.add(frame)

    def reads(self, field: Field) -> bool:
        """Tell whether the profiles in force make holdings of a local field, or leave it on purpose."""
        indicators = field.indicator1 + field.indicator2
        is_aliased = any(each.source.tag == field.tag and each.source.fits(indicators) for each in self.tables.aliases)
        return is_aliased or self.unread_fields.is_read(field)

    def read(self, source: Source) -> None:
        for position, (file, found) in enumerate(Inputs(source, self._encoding), 1):
            if isinstance(found, FileWarning):
                self.notices[found.code] += 1
                continue
            self.serializations[found.serialization] += 1
            if isinstance(found, Damaged):
                self.kinds[DAMAGED] += 1
            else:
                self._add(found, file, position)
