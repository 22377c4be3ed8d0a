"""Read a note into claims: `Lacks v.3; cover of v.5 missing` claims that v.3 is lacking, and nothing else.

`words` gives each word its class, `clauses` groups them, and `reading` matches each clause with the patterns of
mappings/notes.toml. `effects` makes the claims, and `parts` reads the numbering that they name.
"""
