"""A description carries what the tables' rows give to the schema's elements."""

from typing import Any, NoReturn


class Description(dict[str, Any]):
    """It has each row's value under the name of its element, such as `dateOfReport`, and cannot be changed.

    A row that only one format has stands under its table's name too, as in `opacxml.encodingLevel`.
    """

    __slots__ = ()

    def _refuse(self, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError("a description cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type["Description"], tuple[dict[str, Any]]]:
        return Description, (dict(self),)


NOT_DESCRIBED = Description()
