"""A holding's copies are counted, and each gets the pieces that make it up."""

from collections.abc import Container, Iterable

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.numerals import copy_numbers, is_number
from marc2zh.holdings.circulation import is_not_for_loan
from marc2zh.holdings.holding import HeldCopy, HeldPiece, HeldUnit, Holding, UnitKey
from marc2zh.schema.codes import AcquisitionStatus, PublicationType, UnitType
from marc2zh.tables.compiled import Tables


def _numbers(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(number for text in dict.fromkeys(texts) if text for number in copy_numbers(text)))


def _with_gone(units: tuple[HeldUnit, ...], gone: Container[UnitKey]) -> tuple[HeldUnit, ...]:
    return tuple([unit._replace(is_gone=True) if unit.key in gone else unit for unit in units])


def _gone_units(holding: Holding) -> set[UnitKey]:
    """A stated extent outlives the pieces that happen to be itemized."""
    if not holding.pieces:
        return set()
    live = {piece.unit for piece in holding.pieces if not piece.is_gone}
    live |= {unit.key for unit in holding.units if unit.has_extent}
    return {piece.unit for piece in holding.pieces} - live if live else {unit.key for unit in holding.units}


def _by_number(holding: Holding, live: list[str], own: list[str]) -> list[HeldCopy]:
    """Each number is a copy. The pieces of a number that no live piece has are a copy that is gone."""
    is_several, known = len(live) > 1, dict.fromkeys(live or [""])
    pieces: dict[str, list[HeldPiece]] = {number: [] for number in known}
    for piece in holding.pieces:
        numbers = copy_numbers(piece.copy) or own
        number = numbers[0] if len(numbers) == 1 else ""
        is_of_another = piece.is_gone and number and (live or own) and number not in (live or own)
        if not is_several and not is_of_another:
            number = next(iter(known))
        pieces.setdefault(number, []).append(piece)
    return [
        HeldCopy(number, tuple(some), number not in known and all(each.is_gone for each in some), False, is_several)
        for number, some in pieces.items()
    ]


def _stated_count(holding: Holding, gone: set[str]) -> int:
    """The result is the 008's count, less those of its copies that are gone."""
    if not holding.group.has_own_count:
        return 0
    stated: int = holding.record.plan.rows["statement"]["numberOfCopies"].read(holding.fields) or 0
    return stated - sum(is_number(number) and int(number) <= stated for number in gone) if gone else stated


def _names_one_part_at_most(holdings: list[Holding]) -> bool:
    """No extent and no live piece may show that the title has several parts."""
    units = [unit for holding in holdings for unit in holding.units if unit.key.kind is UnitType.basic]
    pieces = [piece for holding in holdings for piece in holding.pieces if not piece.is_gone]
    pieces = [piece for piece in pieces if piece.unit.kind is UnitType.basic]
    labelled = [piece for piece in pieces if piece.runs]
    runs = [run for unit in units for run in unit.runs] + [run for piece in labelled for run in piece.runs]
    # Beside a v.1, an item without a label may be v.2.
    if any(unit.texts for unit in units) or 0 < len(labelled) < len(pieces):
        return False
    return all(run.is_single and run.start == runs[0].start for run in runs)


def in_one_part(holdings: list[Holding], is_book: bool) -> set[Holding]:
    """These holdings are of a title in one part, so that each of their pieces is a whole copy."""
    candidates = set()
    for holding in holdings:
        kind = holding.record.plan.rows["statement"]["publicationType"].read(holding.fields)
        if kind is PublicationType.singlePart or (is_book and not kind):
            candidates.add(holding)
    return candidates if candidates and _names_one_part_at_most(holdings) else set()


def _number(piece: HeldPiece) -> str:
    return next(iter(copy_numbers(piece.copy)), "")


def _is_whole(piece: HeldPiece) -> bool:
    return piece.unit.kind is UnitType.basic and not piece.part_text


def _is_counted_by_items(holding: Holding, items: list[HeldPiece]) -> bool:
    """It is not if the whole copies are all gone while something else, such as a supplement, is still there."""
    if any(not item.is_gone for item in items):
        return True
    itemized = {item.unit for item in items}
    return all(piece.is_gone for piece in holding.pieces) and all(unit.key in itemized for unit in holding.units)


def _counted_by_items(holding: Holding, items: list[HeldPiece], tables: Tables) -> Holding:
    """Each item is a copy. Any other piece, such as a disc, goes with the copy of its number, else with the first."""
    live = [item for item in items if not item.is_gone]
    pieces = {item: [item] for item in items}
    if len(items) < len(holding.pieces):
        by_number = {_number(item): item for item in reversed(live)}
        for piece in holding.pieces:
            if piece not in pieces:
                pieces[by_number.get(_number(piece), (live or items)[0])].append(piece)
    copies = [
        HeldCopy(_number(item), tuple(own), item.is_gone, is_not_for_loan(item, tables)) for item, own in pieces.items()
    ]
    if live and (stated := _stated_count(holding, set())) > len(items) + len(holding.suppressed):
        holding.record.warn(WarningCode.FEWER_ITEMS, detail=f"{stated} copies, {len(items)} itemized")
    with_extent = {unit.key for unit in holding.units if unit.has_extent}
    gone = {piece.unit for piece in holding.pieces if _is_whole(piece) or piece.unit not in with_extent}
    units = _with_gone(holding.units, gone - {piece.unit for piece in holding.pieces if not piece.is_gone})
    return holding._replace(
        units=units, copies=tuple(copies), number_of_copies=len(live), is_one_part=True, is_counted_by_items=True
    )


def _is_only_ordered(holding: Holding) -> bool:
    """An extent or an item would show that something has come."""
    status = holding.record.plan.rows["statement"]["unionCatAcqDesignator"].read(holding.fields)
    return status is AcquisitionStatus.onOrder and not any(unit.has_extent for unit in holding.units)


def counted(holding: Holding, is_one_part: bool, tables: Tables) -> Holding:
    if is_one_part and holding.pieces:
        items = [piece for piece in holding.pieces if _is_whole(piece)]
        if _is_counted_by_items(holding, items):
            return _counted_by_items(holding, items, tables)
    own = copy_numbers(holding.number) if holding.number else []
    named = [run.copy for unit in holding.units for run in unit.runs if run.copy]
    if not holding.pieces and not named and not holding.suppressed:
        if _is_only_ordered(holding):
            units = tuple([unit._replace(is_gone=True) for unit in holding.units])
            return holding._replace(units=units, copies=(HeldCopy(is_gone=True),), number_of_copies=0)
        count = max(_stated_count(holding, set()), len(own), 1)
        return (
            holding._replace(number_of_copies=count, is_one_part=is_one_part) if count > 1 or is_one_part else holding
        )
    live = _numbers([piece.copy for piece in holding.pieces if not piece.is_gone] + named)
    copies, units = _by_number(holding, live, own), _with_gone(holding.units, _gone_units(holding))
    if all(unit.is_gone for unit in units):
        copies, count = [copy._replace(is_gone=True) for copy in copies], 0
    else:
        # With a stated extent, a copy may have more than the pieces that are gone.
        is_stated = any(unit.states_extent for unit in units)
        gone = set() if is_stated else {copy.number for copy in copies if copy.is_gone}
        gone |= set(_numbers(piece.copy for piece in holding.suppressed)) - set(live)
        count = max(_stated_count(holding, gone), len(live), len(set(own) - gone), 1)
    return holding._replace(units=units, copies=tuple(copies), number_of_copies=count, is_one_part=is_one_part)
