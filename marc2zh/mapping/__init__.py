"""Applies the tables of mappings/ to MARC records, and builds the schema objects."""
