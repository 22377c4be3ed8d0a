"""Applies an export to a catalogue's records: new ones are added, changed ones replaced, deleted ones removed."""

from marc2zh.batch.entries import ANONYMOUS
from marc2zh.batch.reading import Read, Reading
from marc2zh.batch.report import Diagnostic, Reporter
from marc2zh.batch.sorting import BIBLIOGRAPHIC, OTHER, Identity, header_id
from marc2zh.catalogue.sources import DESCRIPTION, About, Sources
from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.holdings.records import SKIPPED
from marc2zh.readers.frames import Frame
from marc2zh.readers.inputs import Source


def _fit(one: str, other: str) -> bool:
    """What is empty is not known, and fits anything."""
    return one == other or not one or not other


def _has_same_header(one: Identity, other: Identity) -> bool:
    return bool(one.envelope_id) and one.envelope_id == other.envelope_id


class Changes:
    def __init__(self, sources: Sources, reading: Reading, reporter: Reporter, last_serial: int) -> None:
        """A full run has no `last_serial`, and keeps different records with one id as convert does."""
        self._sources, self._reading, self._reporter, self._sorter = sources, reading, reporter, reading.sorter
        self._earlier = self.last_serial = last_serial

    def _key(self, frame: Frame, identity: Identity, titles: list[str]) -> str:
        """The 001 of a bibliographic record need not be its system's key."""
        if identity.kind not in (BIBLIOGRAPHIC, DESCRIPTION) or self._sorter.linked_ids(frame):
            return identity.id
        return "" if titles[0].startswith(ANONYMOUS) else titles[0]

    def _warn(self, code: WarningCode, about: About, detail: str = "") -> None:
        own_id = about.identity.id or about.identity.envelope_id
        self._reporter.warn(code, about.file, detail, position=about.position, id=own_id)

    def _remove(self, records: list[About], reason: Reason) -> None:
        for each in records:
            if self._sources.is_awaited(each.serial):
                self._reporter.add(Diagnostic(SKIPPED, reason, each.file, each.position, each.identity.id, "", ""))
            self._sources.remove(each.serial)

    def _delete(self, deletion: About) -> None:
        kind, system, own_id, envelope_id = deletion.identity
        name = deletion.key or header_id(envelope_id)

        def is_meant(each: About) -> bool:
            if _has_same_header(deletion.identity, each.identity):
                return True
            own_kind = BIBLIOGRAPHIC if each.identity.kind == DESCRIPTION else each.identity.kind
            # A header's own identifier is exact, so its end stands for a 001 only with a record that had no header.
            is_named = each.key == name or (each.identity.id == name and name == (own_id or name))
            is_named = is_named and bool(deletion.key or not each.identity.envelope_id)
            return is_named and _fit(kind, own_kind) and _fit(system, each.identity.system)

        meant = list(filter(is_meant, self._sources.named(name, envelope_id)))
        own = [each.identity for each in meant if each.identity.kind != DESCRIPTION]
        if not meant:
            self._warn(WarningCode.UNMATCHED_DELETION, deletion)
        elif len({each.kind for each in own}) > 1 or len({each.system for each in own} - {""}) > 1:
            self._warn(WarningCode.AMBIGUOUS_DELETION, deletion)
        self._remove(meant, Reason.DELETED_LATER)

    def _namesakes(self, new: About) -> list[About]:
        return [
            each
            for each in self._sources.named(new.key, new.identity.envelope_id)
            if each.identity.kind == new.identity.kind
            and (
                _has_same_header(new.identity, each.identity)
                or (each.key == new.key and _fit(each.identity.system, new.identity.system))
            )
        ]

    def _replace(self, new: About, titles: list[str]) -> None:
        sources, kind = self._sources, new.identity.kind
        if not new.key and not new.identity.envelope_id:
            self._warn(WarningCode.NO_RECORD_ID, new)
            earlier = (each for title in titles for each in sources.without_key(title, self._earlier))
            self._remove([each for each in earlier if each.identity.kind == kind], Reason.REPLACED)
            return
        same = self._namesakes(new)
        earlier_ones = [each for each in same if each.serial <= self._earlier]
        if len({sources.content(each.serial) for each in earlier_ones}) > 1:
            self._warn(WarningCode.REPLACED_SEVERAL, new, f"{len(earlier_ones):,} records")
            sources.share(kind, new.key)
        # Where different records have had one id, this export's are not versions of each other either.
        self._remove(earlier_ones if sources.is_shared(kind, new.key) else same, Reason.REPLACED)

    def _take(self, read: Read) -> None:
        identity = self._sorter.identity(read.frame, read.kind)
        about = About(read.serial, identity, self._key(read.frame, identity, read.titles), read.file, read.position)
        if read.frame.is_deleted:
            if self._sorter.is_deletion(read.frame):
                self._delete(about)
            return
        if read.kind == OTHER:
            return
        if self._earlier:
            self._replace(about, read.titles)
        elif read.kind == BIBLIOGRAPHIC and not self._sorter.linked_ids(read.frame):
            contents = [self._sources.content(each.serial) for each in self._namesakes(about)[-1:]]
            if contents not in ([], [read.original.data]):
                self._warn(WarningCode.REPEATED_TITLE_ID, about, about.key)
        # As it came, since other tables may read it later.
        self._sources.add(about, read.original._replace(notes=read.frame.notes), read.titles)
        if read.holds:
            self._sources.await_outcome(read.serial, read.original, with_raw=self._reporter.keeps_rejected)

    def describe(self, source: Source) -> None:
        for frame in self._reading.bibliographic(source):
            self.last_serial += 1
            titles = self._sorter.of_bibliographic(frame, self.last_serial)
            identity = self._sorter.identity(frame, DESCRIPTION)
            about = About(self.last_serial, identity, self._key(frame, identity, titles), "", 0)
            same = self._namesakes(about)
            # The same --bib file may come every night, and must not touch every title.
            if about.key and [self._sources.content(each.serial) for each in same] != [frame.data]:
                self._remove(same, Reason.REPLACED)
                self._sources.add(about, frame, titles)

    def apply(self) -> None:
        for read in self._reading.records(self.last_serial):
            self.last_serial = read.serial
            self._take(read)
