"""Output formats. A writer sees schema objects only."""

from marc2zh.writers.base import Writer, WriterOptions, find_writer, writer_names

__all__ = ["Writer", "WriterOptions", "find_writer", "writer_names"]
