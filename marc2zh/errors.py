"""This module has the exceptions that callers may meet. Each message can be shown to a user as it is."""


class Marc2zhError(Exception):
    """A run cannot start or go on."""


class UsageError(Marc2zhError, ValueError):
    """An option has a value that cannot be used."""


class InputError(Marc2zhError):
    """A file cannot be read at all."""


class TableError(Marc2zhError):
    """A mapping table or profile is faulty."""


class WorkerError(Marc2zhError):
    """A worker was lost, so the output would be short."""


class TitleRejected(Marc2zhError):
    """A writer raises this if it cannot express one title. The run goes on."""
