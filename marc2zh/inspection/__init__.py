"""This package finds what an export holds, and drafts the files that would convert it."""
