"""How many copies a holding has, and which pieces make up each."""

from collections.abc import Iterable

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.numerals import is_number
from marc2zh.holdings.circulation import is_not_for_loan
from marc2zh.holdings.holding import Copy, HeldPiece, Holding
from marc2zh.schema.codes import PublicationType, UnitType
from marc2zh.tables.compiled import Tables

_MAX_COPY_RANGE = 1000


def copy_numbers(text: str) -> list[str]:
    """`1-3` is three copies, and `c.2` is copy 2."""
    numbers: list[str] = []
    for piece in text.lower().lstrip("copy. ").split(","):
        first, _, last = (side.strip() for side in piece.partition("-"))
        if (
            not is_number(first)
            or not is_number(last or first)
            or not 0 <= int(last or first) - int(first) < _MAX_COPY_RANGE
        ):
            return [text] if text else []
        numbers += map(str, range(int(first), int(last or first) + 1))
    return numbers


def _numbers(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(number for text in dict.fromkeys(texts) if text for number in copy_numbers(text)))


def _mark_gone_shares(holding: Holding) -> None:
    """A stated extent outlives the pieces that happen to be itemized."""
    live = {piece.share for piece in holding.pieces if not piece.is_gone}
    live |= {share for share in holding.shares if share.has_extent}
    itemized = {piece.share for piece in holding.pieces}
    for share in holding.shares:
        share.is_gone = not live or (share in itemized and share not in live)


def _by_number(holding: Holding, live: list[str], own: list[str]) -> list[Copy]:
    """A copy for each number. The pieces of a number that no live piece has are a copy that is gone."""
    is_several = len(live) > 1
    copies = {number: Copy(number, is_one_of_several=is_several) for number in live or [""]}
    for piece in holding.pieces:
        numbers = copy_numbers(piece.copy) or own
        number = numbers[0] if len(numbers) == 1 else ""
        is_of_another = piece.is_gone and number and (live or own) and number not in (live or own)
        if not is_several and not is_of_another:
            number = next(iter(copies))
        if number not in copies:
            copies[number] = Copy(number, is_gone=True, is_one_of_several=is_several)
        copies[number].pieces.append(piece)
        copies[number].is_gone &= piece.is_gone
    return list(copies.values())


def _stated_count(holding: Holding, gone: set[str]) -> int:
    """The 008's count, less those of its copies that are gone."""
    if not holding.has_own_count:
        return 0
    stated: int = holding.record.plan.rows["statement"]["numberOfCopies"].read(holding.fields) or 0
    return stated - sum(is_number(number) and int(number) <= stated for number in gone) if gone else stated


def _names_one_part_at_most(holdings: list[Holding]) -> bool:
    """Whether no extent and no live piece shows that the title has several parts."""
    shares = [share for holding in holdings for share in holding.shares if share.family.unit is UnitType.basic]
    pieces = [piece for holding in holdings for piece in holding.pieces if not piece.is_gone]
    pieces = [piece for piece in pieces if piece.share.family.unit is UnitType.basic]
    labelled = [piece for piece in pieces if piece.runs]
    runs = [run for share in shares for run in share.runs] + [run for piece in labelled for run in piece.runs]
    # Beside a v.1, an item without a label may be v.2.
    if any(share.texts for share in shares) or 0 < len(labelled) < len(pieces):
        return False
    return all(run.is_single and run.start == runs[0].start for run in runs)


def mark_one_part(holdings: list[Holding], is_book: bool) -> None:
    candidates = []
    for holding in holdings:
        kind = holding.record.plan.rows["statement"]["publicationType"].read(holding.fields)
        if kind is PublicationType.singlePart or (is_book and not kind):
            candidates.append(holding)
    if candidates and _names_one_part_at_most(holdings):
        for holding in candidates:
            holding.is_one_part = True


def _number(piece: HeldPiece) -> str:
    return next(iter(copy_numbers(piece.copy)), "")


def _count_items(holding: Holding, items: list[HeldPiece], tables: Tables) -> None:
    """Each item is a copy. Any other piece, such as a disc, goes with the copy of its number, else with the first."""
    holding.copies = [Copy(_number(item), [item], item.is_gone, is_not_for_loan(item, tables)) for item in items]
    live = [copy for copy in holding.copies if not copy.is_gone]
    by_number = {copy.number: copy for copy in reversed(live)}
    for piece in holding.pieces if len(items) < len(holding.pieces) else ():
        if not _is_whole(piece):
            by_number.get(_number(piece), (live or holding.copies)[0]).pieces.append(piece)
    holding.count, holding.is_counted_by_items = len(live), True
    with_live = {piece.share for piece in holding.pieces if not piece.is_gone}
    for piece in holding.pieces:
        piece.share.is_gone = piece.share not in with_live and (_is_whole(piece) or not piece.share.has_extent)
    if live and (stated := _stated_count(holding, set())) > len(items) + len(holding.suppressed):
        holding.record.warn(WarningCode.FEWER_ITEMS, detail=f"{stated} copies, {len(items)} itemized")


def _is_whole(piece: HeldPiece) -> bool:
    return piece.share.family.unit is UnitType.basic and not piece.part_text


def _is_counted_by_items(holding: Holding, items: list[HeldPiece]) -> bool:
    """Not if the whole copies are all gone while something else, such as a supplement, is still there."""
    if any(not item.is_gone for item in items):
        return True
    itemized = {item.share for item in items}
    return all(piece.is_gone for piece in holding.pieces) and itemized.issuperset(holding.shares)


def count_copies(holding: Holding, tables: Tables) -> None:
    if holding.is_one_part and holding.pieces:
        items = [piece for piece in holding.pieces if _is_whole(piece)]
        if _is_counted_by_items(holding, items):
            _count_items(holding, items, tables)
            return
    own = copy_numbers(holding.number) if holding.number else []
    named = [run.copy for share in holding.shares for run in share.runs if run.copy]
    if not holding.pieces and not named and not holding.suppressed:
        holding.copies, holding.count = [Copy("")], max(_stated_count(holding, set()), len(own), 1)
        return
    live = _numbers([piece.copy for piece in holding.pieces if not piece.is_gone] + named)
    holding.copies = _by_number(holding, live, own)
    if holding.pieces:
        _mark_gone_shares(holding)
    if all(share.is_gone for share in holding.shares):
        holding.count = 0
        for copy in holding.copies:
            copy.is_gone = True
        return
    # With a stated extent, a copy may have more than the pieces that are gone.
    is_stated = any(share.states_extent for share in holding.shares)
    gone = set() if is_stated else {copy.number for copy in holding.copies if copy.is_gone}
    gone |= set(_numbers(piece.copy for piece in holding.suppressed)) - set(live)
    holding.count = max(_stated_count(holding, gone), len(live), len(set(own) - gone), 1)
