"""Writers follow one protocol, and are found through entry points."""

from dataclasses import dataclass
from importlib.metadata import entry_points
from typing import Any, ClassVar

from marc2zh.errors import UsageError

GROUP = "marc2zh.writers"


@dataclass(frozen=True)
class WriterOptions:
    level: str = "B-2"
    namespace: str | None = None
    pretty: bool = False
    remote_url: str | None = None


class Writer:
    """Only `title` is needed. It runs in worker processes, so a writer keeps no state between titles."""

    extension: ClassVar[str] = "txt"
    element_set: ClassVar[str] = "zig"  # the level table that it writes
    default_level: ClassVar[str] = "B-2"
    needs_whole_title: ClassVar[bool] = False  # so a title is rejected if one of its holdings is

    def __init__(self, options: WriterOptions) -> None:
        """It may raise UsageError for options that the format cannot work with."""
        self.options = options

    def header(self) -> bytes:
        return b""

    def title(self, structure: Any) -> bytes:
        """Write one title within a batch. It may raise TitleRejected."""
        raise NotImplementedError

    def footer(self) -> bytes:
        return b""

    def document(self, structure: Any) -> bytes:
        """Write one title as a file of its own."""
        return self.header() + self.title(structure) + self.footer()


def as_bytes(written: object, writer: Writer, method: str) -> bytes:
    """Stop the run if a writer's method has returned anything else, since it would do so for every title."""
    if not isinstance(written, bytes | bytearray | memoryview):
        name, kind = type(writer).__name__, type(written).__name__
        raise UsageError(f"the writer's {name}.{method}() returned {kind}; it must return bytes, as text.encode() does")
    return bytes(written)


def writer_names() -> list[str]:
    return sorted(entry_points(group=GROUP).names)


def find_writer(name: str) -> type[Writer]:
    for entry in entry_points(group=GROUP, name=name):
        try:
            writer: type[Writer] = entry.load()
        except Exception as error:
            raise UsageError(f"the writer {name!r} ({entry.value}) cannot be loaded: {error}") from error
        return writer
    raise UsageError(f"{name!r} is not a format; the formats are {', '.join(writer_names())}")
