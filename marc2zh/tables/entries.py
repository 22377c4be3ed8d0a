"""This says what an entry of each table looks like. pydantic checks every entry that a profile gives."""

from __future__ import annotations

from functools import cache
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError, field_validator, model_validator
from pydantic.alias_generators import to_camel

from marc2zh.text import FORBIDDEN_IN_XML, with_nearest

_STRICT = ConfigDict(strict=True)


class _Options(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", alias_generator=to_camel, defer_build=True)
    hint: ClassVar[str]

    @model_validator(mode="before")
    @classmethod
    def _has_known_options(cls, written: object) -> object:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        if not isinstance(written, dict):
            raise ValueError(cls.hint)
        for option in written:
            if option not in known:
                raise ValueError(f"{option}: {with_nearest(option, known, 'option')}")
        return written


class _Choice(_Options):
    hint = 'a row is written { from = "852$h" }'

    sources: str | list[str] = Field([], alias="from")
    all: bool = False
    first: bool = False
    only: bool = False
    join: str = ""
    order: Literal["field"] = "field"
    repeated: Literal["first", "last"] = "first"
    match: str = ""
    unless: str = ""
    remove: str = ""
    where: str = ""
    listed_in: str = ""
    not_listed_in: str = ""
    when: _Choice | None = None
    not_when: _Choice | None = Field(None, alias="except")
    date_format: str | list[str] = []
    codes: str = ""
    transform: str = Field("", alias="as")
    value: str | int | bool | dict[str, str] = ""
    default: str | int | bool | dict[str, str] = ""
    setting: str = ""
    keep: Literal["circNotes"] = "circNotes"
    fee: str = ""
    copyright_fee: str = ""

    @field_validator("join")
    @classmethod
    def _fits_xml(cls, text: str) -> str:
        if FORBIDDEN_IN_XML.search(text):
            raise ValueError("holds a character that XML forbids")
        return text


_Code = Annotated[str, Field(pattern="^[A-Za-z0-9]$")]


class _Alias(_Options):
    hint = 'an alias is written "852", or as a table with either tag or tagIn'

    tag: str | None = None
    tag_in: _Code | None = None
    subfields: dict[_Code, Annotated[str, Field(pattern="^[A-Za-z0-9]?$")]] = {}
    others: bool = False
    needs: str = Field("", alias="with")
    without: str = ""
    rewrite: str = ""
    title_in: _Code | None = None

    @model_validator(mode="after")
    def _has_one_tag(self) -> Self:
        if (self.tag is None) == (self.tag_in is None):
            raise ValueError(self.hint)
        return self


class _NotePattern(_Options):
    hint = 'a pattern is written { pattern = "LOSS <PARTS>", example = "Lacks v.3" }'

    pattern: str
    example: str = ""
    beside: str = ""
    answers: str = ""


_Words = list[str]
_Texts = dict[str, str]
# By table, or by table and key where its entries differ. Any other entry is a text, or a list of words if the shipped
# ones are.
_TYPES: dict[str, Any] = {
    "months": Annotated[_Words, Field(min_length=12, max_length=12)],
    "seasons": Annotated[_Words, Field(min_length=4, max_length=4)],
    "ordinals": _Texts,
    "frequencies": dict[str, int],
    "itemSigns": int,
    "fieldRewritings": list[Annotated[_Words, Field(min_length=2, max_length=2)]],
    "codes": str | int | float | bool | _Texts,
    "periods.kinds": _Texts,
    "periods.one": _Texts,
    "periods.several": _Texts,
    "embedded.leader": dict[str, int],
    "embedded.control": _Texts,
}


@cache
def _adapter(name: str) -> TypeAdapter[Any]:
    return TypeAdapter({"text": str, "words": _Words, **_TYPES}[name], config=_STRICT)


def _in_words(error: ValidationError) -> str:
    """pydantic also names the members of a union that it tried, which say nothing to a librarian."""
    fault = error.errors()[0]
    place = [step for step in fault["loc"] if isinstance(step, str) and step not in ("str", "int", "[key]")]
    if fault["type"] == "value_error":
        return ": ".join([*place, fault["msg"].removeprefix("Value error, ")])
    return ": ".join([*place, f"{fault['input']!r}: {fault['msg'][0].lower()}{fault['msg'][1:]}"])


def check_entry(table: str, key: str, written: object, like: object, *, is_row: bool) -> None:
    """It raises ValueError for an entry of the wrong shape. `like` is a shipped entry of the same table."""
    try:
        if is_row:
            for choice in written if isinstance(written, list) else [written]:
                _Choice.model_validate(choice)
        elif table == "notePatterns":
            _NotePattern.model_validate(written)
        elif table == "aliases":
            for alias in written if isinstance(written, list) else [written]:
                _Alias.model_validate({"tag": alias} if isinstance(alias, str) else alias)
        else:
            usual = "words" if isinstance(like, list) else "text"
            _adapter(next((name for name in (f"{table}.{key}", table) if name in _TYPES), usual)).validate_python(
                written
            )
    except ValidationError as error:
        raise ValueError(_in_words(error)) from None
