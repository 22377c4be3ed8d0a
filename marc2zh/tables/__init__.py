"""This package loads, checks and compiles mappings/. Nothing outside this package sees raw TOML."""
