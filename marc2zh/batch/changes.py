"""This is the one rule by which records are added, replaced and deleted, for convert and publish alike.

A deletion takes the earlier records that it names. Only in an update does a record replace its earlier versions:
a whole export that has different records under one id keeps them all.
"""

import zlib
from collections.abc import Iterable
from itertools import pairwise

from marc2zh.batch.reading import Read, Reading
from marc2zh.batch.report import Diagnostic, Reporter
from marc2zh.batch.sorting import ANONYMOUS, BIBLIOGRAPHIC, HOLDINGS, OTHER, Identity, header_id
from marc2zh.batch.store import DESCRIPTION, About, Store
from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.holdings.records import SKIPPED
from marc2zh.readers.frames import Frame
from marc2zh.readers.inputs import Source

# These marks say that different records have had one id, and that a title's records without an id have been replaced.
_SHARED_ID, _REPLACED_WITHOUT_ID = "shared", "cleared"


def _fit(one: str, other: str) -> bool:
    """What is empty is not known, and fits anything."""
    return one == other or not one or not other


def _has_same_header(one: Identity, other: Identity) -> bool:
    return bool(one.envelope_id) and one.envelope_id == other.envelope_id


def _is_meant(deletion: About, record: About) -> bool:
    if _has_same_header(deletion.identity, record.identity):
        return True
    if deletion.key:
        is_named = record.key == deletion.key or record.identity.id == deletion.key == deletion.identity.id
    else:
        # A header's own identifier is exact, so its end stands for an id only with a record that had no header.
        name = header_id(deletion.identity.envelope_id)
        is_named = name in (record.key, record.identity.id) and not record.identity.envelope_id
    kind = BIBLIOGRAPHIC if record.identity.kind == DESCRIPTION else record.identity.kind
    return is_named and _fit(deletion.identity.kind, kind) and _fit(deletion.identity.system, record.identity.system)


def _is_version_of(new: About, record: About) -> bool:
    has_same_key = record.key == new.key and _fit(record.identity.system, new.identity.system)
    return record.identity.kind == new.identity.kind and (
        has_same_key or _has_same_header(new.identity, record.identity)
    )


class Changes:
    def __init__(
        self,
        store: Store,
        reading: Reading,
        reporter: Reporter,
        *,
        last_serial: int = 0,
        needs_bibliographic: bool = True,
    ) -> None:
        """Only an update has a `last_serial`, which is that of the records that are in the store already."""
        self._store, self._reading, self._reporter, self._sorter = store, reading, reporter, reading.sorter
        self._earlier = self.last_serial = last_serial
        self._needs_bibliographic = needs_bibliographic or self._sorter.may_suppress or bool(self._sorter.guests.tags)

    def _key(self, frame: Frame, identity: Identity, titles: list[str]) -> str:
        """The 001 of a bibliographic record need not be its system's key."""
        if identity.kind not in (BIBLIOGRAPHIC, DESCRIPTION) or self._sorter.linked_ids(frame):
            return identity.id
        return "" if titles[0].startswith(ANONYMOUS) else titles[0]

    def _warn(self, code: WarningCode, about: About, detail: str = "") -> None:
        own_id = about.identity.id or about.identity.envelope_id
        self._reporter.warn(code, about.file, detail, position=about.position, id=own_id)

    def _awaits_outcome(self, record: About) -> bool:
        """A record that holds nothing was reported when it was read."""
        if record.serial <= self._earlier or record.identity.kind == DESCRIPTION:
            return False
        if record.identity.kind == HOLDINGS:
            return True
        return self._sorter.has_holdings(self._sorter.normalized(self._store.frame(record.serial)))

    def _remove(self, records: Iterable[About], reason: Reason) -> None:
        for each in records:
            if self._awaits_outcome(each):
                self._reporter.add(Diagnostic(SKIPPED, reason, each.file, each.position, each.identity.id, "", ""))
            self._store.remove(each.serial)

    def _delete(self, deletion: About) -> None:
        envelope_id = deletion.identity.envelope_id
        named = self._store.named(deletion.key or header_id(envelope_id), envelope_id)
        meant = [record for record in named if _is_meant(deletion, record)]
        own = [each.identity for each in meant if each.identity.kind != DESCRIPTION]
        if not meant:
            self._warn(WarningCode.UNMATCHED_DELETION, deletion)
        elif len({each.kind for each in own}) > 1 or len({each.system for each in own} - {""}) > 1:
            self._warn(WarningCode.AMBIGUOUS_DELETION, deletion)
        self._remove(meant, Reason.DELETED_LATER)

    def _versions(self, new: About, last_serial: int) -> list[About]:
        return [
            each
            for each in self._store.named(new.key, new.identity.envelope_id, last_serial)
            if _is_version_of(new, each)
        ]

    def _replace(self, new: About, titles: list[str]) -> None:
        store, kind = self._store, new.identity.kind
        if not new.key and not new.identity.envelope_id:
            self._warn(WarningCode.NO_RECORD_ID, new)
            for title in titles:
                if store.mark(_REPLACED_WITHOUT_ID, kind, title):
                    without_id = store.without_key(title, self._earlier)
                    self._remove([each for each in without_id if each.identity.kind == kind], Reason.REPLACED)
            return
        earlier = self._versions(new, self._earlier)
        if len(earlier) > 1 and len({store.frame(each.serial).data for each in earlier}) > 1:
            self._warn(WarningCode.REPLACED_SEVERAL, new, f"{len(earlier):,} records")
            store.mark(_SHARED_ID, kind, new.key)
        # Where different records have had one id, this export's are not versions of each other either.
        is_shared = store.is_marked(_SHARED_ID, kind, new.key)
        self._remove(earlier if is_shared else self._versions(new, new.serial), Reason.REPLACED)

    def guests_of(self, read: Read) -> list[str]:
        return self._sorter.guests(read.frame) if read.kind == BIBLIOGRAPHIC and self._sorter.guests.tags else []

    def take(self, read: Read) -> None:
        self.last_serial = read.serial
        if read.kind == OTHER and not read.frame.is_deleted:
            return
        identity = self._sorter.identity(read.frame, read.kind)
        about = About(read.serial, identity, self._key(read.frame, identity, read.titles), read.file, read.position)
        if read.frame.is_deleted:
            if self._sorter.is_deletion(read.frame):
                self._delete(about)
            return
        if self._earlier:
            self._replace(about, read.titles)
        frame = read.original if read.original is read.frame else read.original._replace(notes=read.frame.notes)
        if not read.holds and not self._needs_bibliographic:
            # It is kept only to be deleted, or to be told from another record with its id.
            self._store.add(about, Frame("", [], zlib.crc32(frame.data).to_bytes(4), "", (), b""), [])
            return
        self._store.add(about, frame, read.titles, self.guests_of(read))
        if read.holds or self._earlier:
            self._store.touch(read.titles)

    def describe(self, source: Source) -> None:
        """The records of a --bib file describe their titles, and hold nothing."""
        for frame in self._reading.bibliographic(source):
            if not self._needs_bibliographic:
                break  # it is opened all the same, so that a wrong file is noticed
            self.last_serial += 1
            titles = self._sorter.of_bibliographic(frame, self.last_serial)
            identity = self._sorter.identity(frame, DESCRIPTION)
            about = About(self.last_serial, identity, self._key(frame, identity, titles), "", 0)
            if not about.key:
                continue
            if self._earlier:
                earlier = self._versions(about, self._earlier)
                # The same --bib file may come every night, and must not touch every title.
                if [self._store.frame(each.serial).data for each in earlier] == [frame.data]:
                    continue
                self._remove(earlier, Reason.REPLACED)
                self._store.touch(titles)
            self._store.add(about, frame, titles, self._sorter.guests(frame))

    def warn_of_shared_ids(self) -> None:
        """This is for a whole export, once it has been read."""
        for before, record in pairwise(self._store.with_same_keys()):
            if record.key != before.key:
                continue
            frame = self._store.frame(record.serial)
            # A record that links to its title carries holdings for it, as many others may.
            if frame.data != self._store.frame(before.serial).data and not self._sorter.linked_ids(frame):
                self._warn(WarningCode.REPEATED_TITLE_ID, record, record.key)
