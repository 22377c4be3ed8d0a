"""This package knows runs of parts: their algebra, their patterns and their statements. It does no I/O."""
