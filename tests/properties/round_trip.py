"""An account is written as MARC and read again. These are the facts that must come back."""

import io

import marc2zh
from marc2zh.extent.algebra.order import years_of
from marc2zh.extent.algebra.volume_years import volume_of


def as_marc(source, form="marc", statements="coded", **options):
    output = io.BytesIO()
    marc2zh.Converter(**options).write(source, output, format=form, statements=statements)
    return output.getvalue()


def citations(title):
    """They lie at and beside the ends of each run."""
    ends = [
        part
        for place in title.locations
        for unit in place.units
        for run in unit.extent.runs
        for part in run[:2]
        if part
    ]
    for part in ends[:60]:
        volume, years = volume_of(part), years_of(part)
        for step in (-1, 0, 1):
            if volume:
                yield from ({"volume": volume + step}, {"volume": volume + step, "issue": 2})
            if years:
                yield {"year": years[0] + step}


def places(title):
    return {place.path: place.number_of_copies for place in title.locations}


def pieces(title):
    return {
        (place.path, piece.barcode, piece.status)
        for place in title.locations
        for piece in place.pieces
        if piece.barcode and not piece.is_gone
    }


def answers(title, asked):
    return {(place.path, str(citation)): place.holds(**citation) for place in title.locations for citation in asked}
