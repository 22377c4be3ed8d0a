"""A model's fields declare their XML form. Writer, reader and XSDs all read it from here."""

import sys
from dataclasses import dataclass
from functools import cache, lru_cache
from types import NoneType, SimpleNamespace, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from pydantic import BaseModel, ConfigDict

Dialect = Literal["zig", "bath"]

NAMESPACE = "http://www.portia.dk/zholdings/Holdings7/HoldingsSchema7"
B1_NAMESPACE = NAMESPACE + "EsnB1"
# The Bath Profile's own namespace is not known to us, and we do not pose as it.
BATH_NAMESPACE = "urn:x-marc2zh:bath"
ROOT = "holdingsStructure"
COLLECTION = "holdingsCollection"


class Model(BaseModel):
    # Frozen, because one location or policy object is shared by many titles.
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


M = TypeVar("M", bound=Model)
# These are the values for one object, by the names of its elements.
Values = dict[str, Any]


@cache
def _defaults(model: type[Model]) -> dict[str, Any]:
    return {name: field.default for name, field in model.model_fields.items()}


@lru_cache(4096)
def _names(names: tuple[str, ...]) -> set[str]:
    """Frozen objects can share it, and it is as large as their values."""
    return set(names)


def trusted(model: type[M], values: dict[str, Any]) -> M:
    """Make an object from values that already have their types. It is several times faster than validating them,
    and than model_construct; the tests validate what the mapping builds this way."""
    made = model.__new__(model)
    _set_values(made, _defaults(model) | values)
    _set_fields(made, _names(tuple(values)))
    _set_extra(made, None)
    _set_private(made, None)
    return made


_set_values, _set_fields, _set_extra, _set_private = (
    vars(BaseModel)[slot].__set__
    for slot in ("__dict__", "__pydantic_fields_set__", "__pydantic_extra__", "__pydantic_private__")
)


@dataclass(frozen=True)
class Attribute:
    tag: int
    spelling: str = ""  # where the XSD departs from name-tag
    zig_spelling: str = ""  # the same, where the Bath Profile does not
    bath_only: bool = False
    zig_requires: bool = False
    content: Literal["", "uri", "xml"] = ""


class Child(Attribute):
    """A child is written as an element, in the order of declaration."""


@dataclass(frozen=True)
class Element:
    name: str
    xml_name: str
    is_child: bool
    type: Any
    repeats: bool
    required: bool
    content: str
    minimum: int | None

    @property
    def is_model(self) -> bool:
        return isinstance(self.type, type) and issubclass(self.type, Model)


@cache
def _hints(model: type[Model]) -> dict[str, Any]:
    # Not from pydantic, which resolves forward references only by building its validators, and that is slow.
    own = SimpleNamespace(__annotations__=model.__annotations__)
    return get_type_hints(own, vars(sys.modules[model.__module__]), include_extras=True)


@cache
def elements(model: type[Model], dialect: Dialect = "zig") -> tuple[Element, ...]:
    hints = _hints(model)
    found = []
    for name, field in model.model_fields.items():
        kind, form, *limits = get_args(hints[name])
        is_zig = dialect == "zig"
        if form.bath_only and is_zig:
            continue
        repeats = get_origin(kind) is tuple
        if repeats or get_origin(kind) in (Union, UnionType):
            kind = next(option for option in get_args(kind) if option is not NoneType)
        found.append(
            Element(
                name=name,
                xml_name=(is_zig and form.zig_spelling) or form.spelling or f"{name}-{form.tag}",
                is_child=isinstance(form, Child),
                type=kind,
                repeats=repeats,
                required=field.is_required() or get_origin(kind) is Literal or (is_zig and form.zig_requires),
                content=form.content,
                minimum=limits[0].metadata[0].ge if limits else None,
            )
        )
    return tuple(found)


@cache
def models_below(root: type[Model], dialect: Dialect = "zig") -> tuple[type[Model], ...]:
    """Return a model and every model that it can contain."""
    found = [root]
    for model in found:
        for element in elements(model, dialect):
            if element.is_model and element.type not in found:
                found.append(element.type)
    return tuple(found)
