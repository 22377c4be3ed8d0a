"""A title that is bound with another gets its host's locations, call numbers and pieces, but not its extent."""

from marc2zh.holdings.holding import HeldPiece, HeldUnit, Holding, TitleHoldings, UnitKey
from marc2zh.holdings.labels import NO_LABEL
from marc2zh.model import Note
from marc2zh.schema.codes import UnitType
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import without_tags


def _without_extent(holding: Holding, note: Note, tables: Tables) -> Holding:
    key, of_host = UnitKey(tables.families[0]), tables.extent_tags | tables.rows["address"]["url"].tags
    of_host -= {*tables.record.item_tags, *tables.companion_tags}

    def without_part(piece: HeldPiece) -> HeldPiece:
        return piece._replace(unit=key, runs=(), part_text="", fields=without_tags(piece.fields, of_host))

    pieces = {piece: without_part(piece) for piece in holding.pieces if piece.unit.kind is UnitType.basic}
    copies = [
        copy._replace(pieces=tuple([pieces[each] for each in copy.pieces if each in pieces])) for copy in holding.copies
    ]
    fields = without_tags(holding.fields, of_host)
    return holding._replace(
        fields=fields,
        materials=NO_LABEL,
        units=(HeldUnit(key, fields, is_gone=holding.is_gone),),
        pieces=tuple(pieces.values()),
        copies=tuple(copies),
        notes=(*holding.notes, note),
        suppressed=(),
    )


def for_guest(host: TitleHoldings, tables: Tables) -> list[Holding]:
    """A location that has only the host's supplements or indexes does not have the guest."""
    note = Note(f"{tables.messages.label('boundWith')} {host.id or ''}".strip())
    return [_without_extent(each, note, tables) for each in host.holdings if each.main_unit.key.kind is UnitType.basic]
