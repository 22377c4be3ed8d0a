"""Readers turn bytes into MARC records. Every reader streams, and a damaged record costs only itself."""
