"""Judge what is held from what a record's fields claim, all at once.

`v.1-9` with the note `Lacks v.3` is a held run and one claim. `placing` finds where the claim falls on the run,
`answers` says no to v.3, and `derived_runs` gives `v.1-v.2,v.4-v.9` for display. No claim changes another, so their
order never matters.
"""
