"""The parent process reads the input of a conversion into a store, and hands out its titles."""

import sqlite3
from collections import OrderedDict
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from itertools import chain

from marc2zh.batch.changes import Changes
from marc2zh.batch.database import temporary_database
from marc2zh.batch.entries import PackedTitle
from marc2zh.batch.loans import Loans
from marc2zh.batch.reading import Read, Reading
from marc2zh.batch.report import Reporter
from marc2zh.batch.setup import Setup
from marc2zh.batch.store import Store
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import Marc2zhError

_RECENT_TITLES, _TITLES_AT_A_TIME = 50_000, 25


class Intake:
    def __init__(self, setup: Setup, reading: Reading, reporter: Reporter, *, needs_bibliographic: bool) -> None:
        self._setup, self._reading, self._sorter, self._reporter = setup, reading, reading.sorter, reporter
        self._needs_bibliographic = needs_bibliographic

    def _after_sorting(self, store: Store, changes: Changes, records: Iterable[Read]) -> Iterator[tuple[str, bytes]]:
        for read in records:
            changes.take(read)
        store.gather()
        self._reading.tell_sorted(store)
        yield from store.gathered()

    def _warn_of_return(self, read: Read, title: str) -> None:
        own_id = self._sorter.record_id(read.frame)
        self._reporter.warn(WarningCode.NOT_GROUPED, read.file, title, position=read.position, id=own_id)

    def _as_they_end(self, store: Store, changes: Changes, records: Iterable[Read]) -> Iterator[tuple[str, bytes]]:
        gathering: dict[str, None] = {}
        ended: dict[str, None] = {}
        recent: OrderedDict[str, None] = OrderedDict()
        for read in records:
            if changes.guests_of(read):
                # A host's guests may stand anywhere, so the rest of the input is sorted after all.
                yield from store.hand_over(ended)
                store.touch(list(gathering))
                yield from self._after_sorting(store, changes, chain([read], records))
                return
            # A record that is bound with another title must not end the one being gathered.
            if read.holds and gathering and gathering.keys().isdisjoint(read.titles):
                ended |= gathering
                recent.update(gathering)
                gathering = {}
                while len(recent) > _RECENT_TITLES:
                    recent.popitem(last=False)
            may_change_ended = read.frame.is_deleted or not ended.keys().isdisjoint(read.titles)
            if ended and (may_change_ended or len(ended) >= _TITLES_AT_A_TIME):
                yield from store.hand_over(ended)
                ended = {}
            changes.take(read)
            if read.holds:
                for title in read.titles:
                    if title in recent and title not in gathering:
                        self._warn_of_return(read, title)
                    gathering[title] = None
        yield from store.hand_over(ended | gathering)

    def _titles(self, store: Store, loans: Loans) -> Iterator[PackedTitle]:
        setup = self._setup
        changes = Changes(store, self._reading, self._reporter, needs_bibliographic=self._needs_bibliographic)
        if setup.circulation is not None:
            loans.load(setup.circulation, setup.job.tables, self._reporter)
        if setup.bib is not None:
            changes.describe(setup.bib)
        gather = self._as_they_end if setup.grouped and not store.has_guests() else self._after_sorting
        for key, records in gather(store, changes, self._reading.records(changes.last_serial)):
            title = PackedTitle(key, records, {})
            if setup.circulation is not None:
                title = title._replace(loans=loans.of(title.unpack(self._sorter).loan_keys(self._sorter)))
            yield title
        changes.warn_of_shared_ids()
        for line, barcode in loans.unmatched():
            self._reporter.warn(WarningCode.UNMATCHED_BARCODE, setup.circulation, barcode, field=f"line {line}")

    def titles(self) -> Generator[PackedTitle, None, None]:
        """They come in the order of their first holdings."""
        try:
            with closing(temporary_database()) as database, closing(Loans()) as loans:
                yield from self._titles(Store(database, keeps_raw=self._reporter.keeps_rejected), loans)
        except sqlite3.OperationalError as error:
            raise Marc2zhError(f"the temporary database failed: {error}; set TMPDIR to a folder with room") from None
