"""The coded fields (863-865) and the statements (866-868) of a group together give its units and their runs."""

from collections.abc import Iterator
from typing import NamedTuple

from pymarc import Field

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.precedence import by_precedence, with_rival_patterns_dropped, without_unpublished
from marc2zh.extent.algebra.uniting import keep_gaps
from marc2zh.extent.claims.claim import Cause, Claim, Source, doubt
from marc2zh.extent.claims.holding_claims import Claims
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.clauses import Fault
from marc2zh.holdings.enumeration_863 import DETAILED, Coded, CodedReader, links_of
from marc2zh.holdings.holding import FieldGroup, HeldUnit, UnitKey
from marc2zh.holdings.notes_on_extent import add_notes
from marc2zh.holdings.records import TitleRecord
from marc2zh.holdings.statements_866 import StatementReader, Written, where_it_stopped
from marc2zh.memory import Memory
from marc2zh.readers.frames import RecordWarning
from marc2zh.schema.codes import PublicationType
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.sources import Fields, without_tags

_SHOW_TEXT = ("2", "3")  # second indicators of 863-865
_REPLACES_ALL = "0"  # in 866-868 $8
# However short its fields, a reading takes as much memory as so many more characters.
_REMEMBERED_CHARACTERS, _CHARACTERS_OF_A_READING = 80_000, 50


class StatedUnits(NamedTuple):
    units: tuple[HeldUnit, ...]
    fields: Fields  # the group's, with each index or supplement clause in a field of its own
    coded: dict[Family, list[Coded]]  # for pieces to be tied to


class _Unweighed(NamedTuple):
    unit: HeldUnit  # before any note is weighed, and with only those fields that are its alone
    written: list[Written]
    stated: dict[Field, tuple[Run, ...]]


class _Read(NamedTuple):
    fields: Fields  # only the 853-868
    coded: dict[Family, list[Coded]]
    units: list[_Unweighed]
    warnings: list[RecordWarning]


class _Replacing:
    """It knows which of a unit's coded fields a statement stands for."""

    def __init__(self, coded: list[Coded], tables: Tables) -> None:
        self._coded, self._tables = coded, tables
        self._places: dict[str, list[int]] = {}  # under a field's whole link, and under the link number alone
        for place, each in enumerate(coded):
            for link in {each.link, each.link.partition(".")[0]}:
                self._places.setdefault(link, []).append(place)

    def links(self, field: Field) -> tuple[str, ...]:
        return tuple(links_of(field, self._tables))

    def replaced_by(self, links: tuple[str, ...]) -> list[Coded]:
        if _REPLACES_ALL in links:
            return self._coded
        if not links:
            return [each for each in self._coded if each.field.indicator2 in _SHOW_TEXT]
        places = {place for link in links for place in self._places.get(link, ())}
        return [self._coded[place] for place in sorted(places)]


def _in_own_words(written: list[Written]) -> str:
    words, was_understood = "", False
    for _, text, _, read in written:
        if words:
            words += " " if words[-1] in ",;:" else ", " if read.is_whole and was_understood else "; "
        words, was_understood = words + text, read.is_whole and not read.last_words
    return words


class UnitReader:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._coded, self._statements = CodedReader(tables), StatementReader(tables)
        self._basic = UnitKey(tables.families[0])
        self._last: tuple[object, _Read] | None = None
        self._known: Memory[_Read] = Memory(_REMEMBERED_CHARACTERS)
        self._of_family = {
            tag: family
            for family in tables.families
            for tag in (family.captions, family.values, family.text, family.items)
        }

    def read(self, group: FieldGroup, *, are_fields_tied: bool) -> StatedUnits:
        """`are_fields_tied` says that a piece or another 852 refers to these very fields, so no equal ones will do."""
        fields, tables = group.fields, self._tables
        if tables.stating_tags.isdisjoint(fields):
            return StatedUnits((HeldUnit(self._basic, fields),), fields, {})
        read = self._read_once(group, are_fields_tied)
        fields = without_tags(fields, tables.extent_tags) | read.fields
        units: list[HeldUnit] = []
        for unit, written, stated in read.units:
            own, family = fields, unit.family
            if len(read.coded) > 1:
                own = {tag: some for tag, some in fields.items() if self._of_family.get(tag, family) is family}
            unit = unit._replace(fields=own | unit.fields if unit.fields else own)
            units.append(add_notes(unit, group.record, tables, is_main=not units, written=written, stated=stated))
        return StatedUnits(tuple(units), fields, read.coded)

    def _is_book_with_more(self, record: TitleRecord, fields: Fields) -> bool:
        """A book has no extent to state, so a disc's 867 does not mean that only the disc is held."""
        return (
            self._tables.piece_tags.isdisjoint(fields)
            and record.plan.rows["statement"]["publicationType"].read(fields) is PublicationType.singlePart
            and not record.plan.rows["unit"]["unitName"].read(fields)
        )

    def _read_once(self, group: FieldGroup, are_fields_tied: bool) -> _Read:
        """Several 852s may share a record's extent fields, and several records may have equal ones."""
        record, fields = group.record, group.fields
        own = [field for tag in fields if tag in self._tables.extent_tags for field in fields[tag]]
        has_basic_unit = bool(group.items) or self._is_book_with_more(record, fields)
        piece_tags = frozenset(self._tables.piece_tags.intersection(fields))
        setting = has_basic_unit, piece_tags, self._coded.has_detailed_level(fields)
        if are_fields_tied:
            if not self._last or self._last[0] != (setting, own):
                self._last = (setting, own), self._read(group, has_basic_unit)
            return self._last[1]
        key = setting, *[(field.tag, field.indicators, *field.subfields) for field in own]
        if known := self._known.get(key):
            record.warnings += known.warnings
            return known
        size = sum([len(value) + 1 for field in own for _, value in field.subfields])
        return self._known.keep(key, self._read(group, has_basic_unit), size + _CHARACTERS_OF_A_READING)

    def _read(self, group: FieldGroup, has_basic_unit: bool) -> _Read:
        record, families, warned = group.record, self._tables.families, len(group.record.warnings)
        written, fields = self._statements.read(group.fields)
        present = [each for each in families if each.values in fields or each.text in fields or each.items in fields]
        if families[0] not in present and has_basic_unit:
            present.insert(0, families[0])
        coded = {family: self._coded.read(record, fields, family) for family in present}
        units = [
            unit
            for family in present
            for unit in self._units(record, fields, family, coded[family], written.get(family, []))
        ]
        own = {tag: some for tag, some in fields.items() if tag in self._tables.extent_tags}
        return _Read(own, coded, units, record.warnings[warned:])

    def _units(
        self, record: TitleRecord, fields: Fields, family: Family, coded: list[Coded], written: list[Written]
    ) -> Iterator[_Unweighed]:
        """Coded fields with a title of their own are a unit apart."""
        by_name: dict[str, list[Coded]] = {"": []} if family.text in fields or not coded else {}
        for each in coded:
            by_name.setdefault(each.name, []).append(each)
        if len(by_name) == 2 and by_name.get("") == []:
            replacing = _Replacing(coded, self._tables)
            if all(map(replacing.replaced_by, set(map(replacing.links, fields[family.text])))):
                del by_name[""]  # the text is that of the named unit
        for name, own_coded in by_name.items():
            own_written = written if len(by_name) == 1 or not name else []
            own: Fields = {}
            if len(by_name) > 1:
                own[family.values] = [each.field for each in own_coded]
                own[family.text] = [] if name else fields.get(family.text, [])
            stated = {each.field: each.runs for each in own_coded}
            for field, _, _, statement in own_written:
                stated[field] = stated.get(field, ()) + statement.runs
            yield _Unweighed(
                self._unit(record, UnitKey(family, name), own, own_coded, own_written), own_written, stated
            )

    def _not_understood(self, record: TitleRecord, written: Written, fault: Fault) -> tuple[str, ...]:
        detail = where_it_stopped(written.text, fault, self._tables.messages)
        record.warn(WarningCode.TEXT_NOT_UNDERSTOOD, written.field.tag, detail)
        return written.statement.unread or (written.text,)

    def _coded_runs(self, record: TitleRecord, family: Family, coded: list[Coded], written: list[Written]) -> list[Run]:
        """Text that replaces coded fields keeps its gaps, and stands alone if it is not understood."""
        shown = {each.field: list(each.runs) for each in coded}
        if not coded:
            return []
        if written:
            replacing = _Replacing(coded, self._tables)
            by_links: dict[tuple[str, ...], list[Written]] = {}
            for each in written:
                by_links.setdefault(replacing.links(each.field), []).append(each)
            for links, own in by_links.items():
                if any(each.statement.fault for each in own):
                    for replaced in replacing.replaced_by(links):
                        shown.pop(replaced.field, None)
            for links, own in by_links.items():
                text_runs = [run for each in own for run in each.statement.runs]
                if len(text_runs) > 1 and (all_replaced := replacing.replaced_by(links)):
                    runs = [run for each in all_replaced for run in shown.pop(each.field, ())]
                    shown[all_replaced[0].field], is_changed = keep_gaps(runs, text_runs)
                    if is_changed:
                        record.warn(WarningCode.GAP_IN_TEXT, family.text)
        runs = [run for own_runs in shown.values() for run in own_runs]
        has_rivals = len(coded) > 1 and len({run.pattern for run in runs}) > 1
        return with_rival_patterns_dropped(runs) if has_rivals else runs

    def _unit(
        self, record: TitleRecord, key: UnitKey, fields: Fields, coded: list[Coded], written: list[Written]
    ) -> HeldUnit:
        has_notes = any(run.note for each in coded for run in each.runs) or any(each.note for each in written)
        has_others = any(each.statement.others for each in written)
        written = [each for each in written if each.text]
        if not coded and not written:
            return HeldUnit(key, fields, has_notes=has_notes)
        texts = [each.text for each in coded if each.text]
        is_only_text = not texts and not has_others
        stated: list[Run] = []
        detailed: list[Run] = []  # those of them that give detailed holdings
        remarks = []
        claims: list[Claim] = []
        sources = [Source(Cause.STATEMENT, each.field.tag, "", each.runs) for each in coded]
        for each in written:
            if each.statement.fault:
                texts += self._not_understood(record, each, each.statement.fault)
            else:
                texts += each.statement.unread
            own = each.statement.judged(
                each.text, self._tables.vocabulary, f"{each.field.tag} ${self._tables.extent.text}"
            )
            claims += own.claims
            sources += own.sources
            stated += (held := [run._replace(note=each.note) for run in own.stated] if each.note else own.stated)
            if each.field.indicator1 in DETAILED:
                detailed += held
            if (each.statement.has_remarks and not each.statement.unread) or any(run.doubtful for run in held):
                remarks.append(each.text)
        from_coded = self._coded_runs(record, key.family, coded, written)
        if not stated and not from_coded:
            # Remarks and lacking parts with nothing held beside them are all that is known of the extent.
            remarks = []
            for each in written:
                if not (
                    each.statement.fault
                    or each.statement.others
                    or (each.statement.unread and not each.statement.claims)
                ):
                    texts += self._not_understood(record, each, Fault(0, "nothing-held"))
        # One copy's detail says nothing against another's summary.
        of_all, of_one = [run for run in stated if not run.copy], [run for run in stated if run.copy]
        runs = by_precedence(from_coded, of_all, [run for run in detailed if not run.copy]) + of_one
        if runs != from_coded + of_all + of_one:
            record.warn(WarningCode.SUMMARY_AGAINST_DETAIL, key.family.text if stated else key.family.values)
        unpublished = tuple([run for each in coded for run in each.unpublished])
        if unpublished:
            runs = without_unpublished(runs, unpublished)
        words = _in_own_words(written) if is_only_text and not from_coded and runs == stated and not of_one else ""
        if has_notes:
            # Our own MARC output marks a run that is in doubt with these words.
            label = self._tables.messages.label("inDoubt")
            runs = [run.in_doubt(doubt(Cause.NOTE, label)) if run.note.endswith(label) else run for run in runs]
        judged = Claims(tuple(runs), tuple(dict.fromkeys(claims)), tuple(sources), self._tables.vocabulary.lexicon())
        if any(not claim.source.runs for claim in judged.taken_out()):
            words = ""  # one field takes back what another states
        return HeldUnit(key, fields, judged, tuple(texts), words, tuple(remarks), unpublished, has_notes)
