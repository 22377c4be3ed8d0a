"""A title that is bound with another gets its host's locations, call numbers and pieces, but not its extent."""

from marc2zh.holdings.holding import HeldPiece, HeldUnit, Holding, Path, TitleHoldings, UnitKey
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


def _shelf(holding: Holding) -> tuple[Path, str]:
    call_number = holding.record.plan.rows["copy"]["locator"].read(holding.fields) or ""
    return holding.path, call_number.replace(" ", "").casefold()


def _as_one(own: Holding, of_host: Holding, note: Note) -> Holding:
    """The guest's own 852 describes the host's volume, whose items it has unless it has some itself."""
    own = own._replace(notes=(*own.notes, note))
    if own.pieces or not of_host.pieces or own.main_unit.key != of_host.main_unit.key:
        return own
    return own._replace(
        pieces=of_host.pieces,
        copies=of_host.copies,
        number_of_copies=of_host.number_of_copies,
        is_one_part=of_host.is_one_part,
        is_counted_by_items=of_host.is_counted_by_items,
    )


def add_host(holdings: list[Holding], host: TitleHoldings, tables: Tables) -> list[Holding]:
    """Return a guest's holdings with its host's. One of only the host's supplements or indexes does not have it."""
    note = Note(f"{tables.messages.label('boundWith')} {host.id or ''}".strip())
    holdings = list(holdings)
    shelves = {_shelf(own): at for at, own in enumerate(holdings) if not own.record.host and _shelf(own)[1]}
    for each in host.holdings:
        if each.main_unit.key.kind is not UnitType.basic:
            continue
        of_host = _without_extent(each, note, tables)
        if (at := shelves.pop(_shelf(each), None)) is None:
            holdings.append(of_host)
        else:
            holdings[at] = _as_one(holdings[at], of_host, note)
    return holdings
