"""How many copies a holding has, and which pieces make up each."""

from marc2zh.extent.numerals import is_number
from marc2zh.holdings.account import Copy, Holding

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


def _gone_numbers(holding: Holding) -> set[str]:
    """The copy numbers that only gone pieces have."""
    gone = {piece.copy for piece in holding.pieces if piece.copy and piece.is_gone}
    return gone and gone - {piece.copy for piece in holding.pieces if not piece.is_gone}


def _own_numbers(holding: Holding) -> list[str]:
    own = holding.record.plan.rows["copy"]["copyDesignation"].read(holding.fields)
    return copy_numbers(own) if own else []


def _told_apart(holding: Holding) -> list[Copy]:
    if len(holding.copy_numbers) < 2:
        return [Copy(next(iter(holding.copy_numbers), ""), holding.pieces)]
    own = _own_numbers(holding)
    copies = {number: Copy(number, is_one_of_several=True) for number in holding.copy_numbers}
    for piece in holding.pieces:
        numbers = copy_numbers(piece.copy) or own
        number = numbers[0] if len(numbers) == 1 else ""
        copies.setdefault(number, Copy(number, is_one_of_several=True)).pieces.append(piece)
    return list(copies.values())


def count_copies(holding: Holding) -> None:
    if holding.pieces or holding.shares[0].runs or len(holding.shares) > 1:
        texts = [piece.copy for piece in holding.pieces] + [run.copy for share in holding.shares for run in share.runs]
        numbers = (number for text in dict.fromkeys(texts) if text for number in copy_numbers(text))
        holding.copy_numbers = list(dict.fromkeys(numbers))
    holding.copies = _told_apart(holding)
    row = holding.record.plan.rows["statement"]["numberOfCopies"]
    if holding.has_own_count and (stated := row.read(holding.fields)):
        holding.count = stated
    else:
        holding.count = max(len(holding.copy_numbers) - len(_gone_numbers(holding)), len(_own_numbers(holding)), 1)
