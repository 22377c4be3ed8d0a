"""This module has the flat rows of a spreadsheet: which columns each level has."""

Cell = str | int | None
FlatRow = dict[str, Cell]

_PLACE = ("title_id", "institution", "institution_name", "location", "location_name", "call_number")
_UNIT = ("unit", "unit_name", "form")
FIRST_AND_LAST = ("first_volume", "last_volume", "first_year", "last_year", "open", "gaps")
_POLICIES = ("completeness", "acquisition", "retention", "lending")
_COPY = ("copy_id", "copy_number", "holdings")
_PIECE = (
    "barcode",
    "item_id",
    "part",
    *FIRST_AND_LAST,
    "status",
    "due",
    "restrictions",
    "lending",
    "temporary_location",
)

_COPIES = (*_PLACE, *_COPY, *FIRST_AND_LAST, "copies", "pieces", *_POLICIES, "url", "notes")
_PIECES = (*_PLACE, *_COPY, *_PIECE, "url", "notes")
_BY_LEVEL = {
    "B-1": _PLACE[:3],
    "B-2": (*_PLACE, *_UNIT, "holdings", *FIRST_AND_LAST, "copies", *_POLICIES, "notes"),
    "B-3": (*_PLACE, *_UNIT, "part", *FIRST_AND_LAST, "pieces", "lending", "due", "notes"),
    "B-4": _PIECES,
    "C-1": (*_PLACE, *_COPY[:2], "copies"),
    "C-2": _COPIES,
    "C-3": _PIECES,
    "C-4": _PIECES,
}
# Only a row for a whole extent lists its gaps, so that thousands of pieces do not each repeat them.
COLUMNS = {
    level: (*columns, "title", "issn", "oclc", *["gap_list"] * (level in ("B-2", "C-2")))
    for level, columns in _BY_LEVEL.items()
}
