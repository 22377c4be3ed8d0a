"""--only-location keeps some locations, with what lies under them. The others are left out once all has been read."""

from collections.abc import Iterable

from marc2zh.diagnostic_codes import Reason
from marc2zh.errors import UsageError
from marc2zh.holdings.holding import LeftOut, Path, TitleHoldings


def _spelling(codes: Iterable[str]) -> str:
    """Case and blanks do not count, and a code may have a slash of its own."""
    return "".join("/".join(codes).casefold().split()).strip("/") + "/"


def checked(paths: str | Iterable[str]) -> tuple[str, ...]:
    chosen = (paths,) if isinstance(paths, str) else tuple(paths)
    for path in chosen:
        if not isinstance(path, str) or _spelling([path]) == "/":
            raise UsageError(f"--only-location {path!r} is not a location such as XXX or XXX/LAW")
    return chosen


def lies_under(path: Path, chosen: str) -> bool:
    return _spelling(path).startswith(_spelling([chosen]))


def only(chosen: tuple[str, ...], title: TitleHoldings) -> TitleHoldings:
    kept, others = [], []
    for holding in title.holdings:
        if any(lies_under(holding.path, each) for each in chosen):
            kept.append(holding)
        else:
            others.append(LeftOut(holding, Reason.OTHER_LOCATION))
    return title._replace(holdings=kept, left_out=title.left_out + others)
