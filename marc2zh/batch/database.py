"""What a run must remember waits on disk, which keeps memory flat whatever the size and order of the input."""

import sqlite3


def temporary_database() -> sqlite3.Connection:
    # With an empty name SQLite unlinks the file at once, so not even a kill leaves it behind.
    database = sqlite3.connect("", isolation_level=None, check_same_thread=False)
    database.executescript("PRAGMA journal_mode=OFF; PRAGMA synchronous=OFF; PRAGMA cache_size=-8000; BEGIN;")
    return database
