"""A row of a field table says where a value comes from and how it is translated."""

import copy
import re
from collections.abc import Callable, Mapping
from datetime import datetime
from enum import Enum
from functools import lru_cache, partial
from typing import Any, NamedTuple

from pymarc import Field

from marc2zh.schema import codes
from marc2zh.schema.declaration import Element, trusted
from marc2zh.schema.models import IntUnit, ServiceInfo
from marc2zh.schema.validation import as_uri
from marc2zh.tables.filters import FILTER_OPTIONS, Filter, code_list_named, without_repeats
from marc2zh.tables.sources import Fields, Source, field_text
from marc2zh.tables.transforms import CodeList, as_count, as_money, date_reader, member
from marc2zh.text import SEPARATOR, joined, tidy, with_nearest

# The element of a row that gives plain text, and no element of the schema.
TEXT = Element("", "", False, str, False, False, "", None)
_TRANSFORMS = {"date": datetime, "count": int, "money": IntUnit}


class Miss(NamedTuple):
    """This is a value that a row could not translate. Without a cause, it is a code that its list lacks."""

    source: str
    text: str
    cause: str = ""


# A text comes with its field, unless it is a constant or a translation.
Found = tuple[str, Field | None]


def listed(written: Any) -> list[Any]:
    """Tables may write a list of one without its brackets."""
    return written if isinstance(written, list) else [written]


def _money(raw: Mapping[str, Any]) -> Callable[[str], IntUnit]:
    return partial(as_money, currencies=raw["currencies"], usual=raw["settings"]["currency"])


def _usual_policy(element: Element, raw: Mapping[str, Any]) -> str:
    """Return the library's own policy, from the settings."""
    return next((raw["settings"][name] for name, names in raw["policies"].items() if element.name in names), "")


def _service(entry: Any, usual: str, options: Mapping[str, Any], raw: Mapping[str, Any]) -> ServiceInfo:
    entry = entry if isinstance(entry, dict) else {"policy": entry}
    values: dict[str, Any] = {"servicePolicy": member(codes.ServicePolicy, entry.get("policy"))}
    if usual and values["servicePolicy"] is codes.ServicePolicy.unknown:
        values["servicePolicy"] = member(codes.ServicePolicy, usual)
    for option, name in (("fee", "serviceFee"), ("copyrightFee", "copyrightFee")):
        if option in options and (price := raw["settings"][options[option]]):
            fee = _money(raw)(price)
            values[name] = fee if values["servicePolicy"] is codes.ServicePolicy.will else None
    return trusted(ServiceInfo, values | {"serviceNotes": tidy(entry.get("notes", "")) or None})


def _reader(element: Element, options: Mapping[str, Any], raw: Mapping[str, Any]) -> Callable[[Any], Any]:
    """A reader turns text, or an entry of a code list, into a value of the element's type."""
    kind = element.type
    if "as" in options and _TRANSFORMS.get(options["as"]) is not kind:
        fits = "does not fit this element" if options["as"] in _TRANSFORMS else "is not known"
        raise ValueError(f"the transform {options['as']!r} {fits}; the transforms are {', '.join(_TRANSFORMS)}")
    if kind is ServiceInfo:
        return partial(_service, usual=_usual_policy(element, raw), options=options, raw=raw)
    if issubclass(kind, Enum):
        return partial(member, kind)
    if "dateFormat" in options and kind is not datetime:
        raise ValueError("dateFormat does not fit this element")
    as_date = date_reader(listed(options.get("dateFormat", [])))
    readers: dict[type, Callable[[str], Any]] = {datetime: as_date, int: as_count, IntUnit: _money(raw)}
    read = readers.get(kind) or (as_uri if element.content == "uri" else tidy)
    return lambda entry: read(str(entry))


class Choice:
    """This is one way for a row to get its value. A row takes the first that gives one."""

    def __init__(
        self,
        element: Element,
        options: Mapping[str, Any],
        sources: list[str],
        raw: Mapping[str, Any],
        gravity: Mapping[Enum, int] | None,
    ) -> None:
        self.sources = [Source(text, options.get("order") == "field") for text in sources]
        self.keep: str | None = options.get("keep")
        self._first, self._repeats = options.get("first", False), element.repeats
        several_codes = any(len(source.codes) > 1 for source in self.sources)
        self._join: str = options.get("join", " " if several_codes else SEPARATOR)
        self._filter = None if options.keys().isdisjoint(FILTER_OPTIONS) else Filter(options, raw)
        self._repeated: str | None = options.get("repeated")
        self._where = re.compile(options["where"]) if "where" in options else None
        self._read = read = _reader(element, options, raw)
        self.is_plain = element.type is str and not element.content and not {"codes", "value"} & set(options)
        is_single = len(self.sources) == 1 and len(self.sources[0].tags) == 1
        self._only = self.sources[0] if is_single and not self._filter else None
        constant = raw["settings"][options["setting"]] if "setting" in options else options.get("value")
        self.constant = None if constant in (None, "") else read(constant)
        self._codes = None
        self._gravity = gravity if "codes" in options and "join" not in options and not self._first else None
        if "codes" in options:
            own_names = {name: name for name in getattr(element.type, "__members__", ())}
            entries = own_names | code_list_named(options["codes"], raw)
            self._codes = CodeList({code: read(entry) for code, entry in entries.items()})
        # Each is a row, and whether it must find a value.
        self.conditions = [(Row(TEXT, options[k], raw, None), k == "when") for k in ("when", "except") if k in options]
        self.is_verbatim = self.is_plain and not (self._filter or self.conditions or self._where)
        self.signs = frozenset(sign for source in self.sources for sign in source.signs)
        self._tags = frozenset(tag for source in self.sources for tag in source.tags)
        self._is_simple = len(self.sources) == 1 and not (
            self.conditions or self._repeated or self._where or self._repeats
        )
        self.translate = lru_cache(1024)(self._translate)

    def _translate(self, text: str) -> tuple[Any, str | None]:
        """Return the value, and the cause if the text was not understood."""
        if self.constant is not None:
            return self.constant, None
        if self._codes:
            value, known = self._codes.look_up(text)
            return None if value == "" else value, None if known else ""
        try:
            return self._read(text), None
        except ValueError as error:
            return None, str(error)

    def _applies(self, fields: Fields) -> bool:
        return all(bool(row.read(fields)) == is_needed for row, is_needed in self.conditions)

    def _chosen(self, fields: Fields) -> Fields:
        """Return the fields that count, where a tag is repeated."""
        if where := self._where:
            fields = {
                tag: [each for each in fields.get(tag, ()) if where.search(field_text(each))] for tag in self._tags
            }
        return without_repeats(fields, self.sources, self._repeated) if self._repeated else fields

    def values(self, fields: Fields) -> list[str]:
        """Each subfield gives its own value."""
        if self.conditions and not self._applies(fields):
            return []
        fields = self._chosen(fields)
        if self._only:
            return self._only.values(fields)
        values = [value for source in self.sources for value in source.values(fields)]
        return self._filter(values) if self._filter else values

    def text(self, fields: Fields) -> str:
        found = self._in_each_field(self._chosen(fields))
        return found[0][0] if len(found) == 1 else joined([text for text, _ in found])

    def _joined(self, values: list[str]) -> str:
        return joined(values) if self._join == SEPARATOR else self._join.join(values)

    def _in_each_field(self, fields: Fields) -> list[Found]:
        found: list[Found] = []
        for source in self.sources:
            for tag in source.tags:
                for field in fields.get(tag, ()):
                    values = source.of_field(field)
                    if values and self._filter:
                        values = self._filter(values)
                    if not values:
                        continue
                    if self._first or not source.codes:
                        return [(values[0], field)]
                    texts = values if self._join == SEPARATOR else [self._join.join(values)]
                    found += [(text, field) for text in texts]
        return found

    def texts(self, fields: Fields, misses: set[Miss]) -> list[Found]:
        """These are the texts that `read` joins."""
        if not self.is_plain or not self.sources:
            value = self.read(fields, misses)
            return [(value, None)] if value else []
        if self.conditions and not self._applies(fields):
            return []
        return self._in_each_field(self._chosen(fields))

    def fields_read(self, fields: Fields) -> list[Field]:
        """These fields give the text that `read` translates."""
        return list(dict.fromkeys(field for _, field in self._in_each_field(self._chosen(fields)) if field))

    def codes_read(self, field: Field) -> str:
        """These of a field's subfields give it, in the source's order."""
        codes = [code for source in self.sources if field.tag in source.tags for code in source.codes]
        values = {code: field.get_subfields(code) for code in codes}
        read = [code for code, own in values.items() if any(self._filter(own) if self._filter else own)]
        return "".join(read[:1] if self._first else read)

    def constant_as_text(self, fields: Fields) -> list[str]:
        return [str(self.constant)] if self._applies(fields) else []

    def label_in(self, fields: Fields) -> str:
        return ", ".join(source.label_in(fields) for source in self.sources if source.values(fields))

    def read(self, fields: Fields, misses: set[Miss] | None) -> Any:
        if self._is_simple:
            # Most rows read one field, and most records have it once at most.
            source = self.sources[0]
            found = source.fields_in(fields)
            if not found:
                return None
            if len(found) == 1:
                values = source.of_field(found[0])
                if values and self._filter:
                    values = self._filter(values)
                if not values:
                    return None
                if len(values) == 1 or self._gravity is None:
                    text = values[0] if len(values) == 1 or self._first else self._joined(values)
                    return text if self.is_plain else self._value(text, fields, misses)
        elif self._tags and self._tags.isdisjoint(fields):
            return None
        if self.conditions and not self._applies(fields):
            return None
        if not self.sources:
            return (self.constant,) if self._repeats and self.constant else self.constant
        if self._repeats:
            return tuple(self.values(fields)) or None
        if self._gravity is not None:
            return self._gravest(self._gravity, fields, misses)
        text = self.text(fields)
        if not text or self.is_plain:
            return text or None
        return self._value(text, fields, misses)

    def _gravest(self, gravity: Mapping[Enum, int], fields: Fields, misses: set[Miss] | None) -> Any:
        codes = [code for text in self.values(fields) if (code := self._value(text, fields, misses)) is not None]
        return min(codes, key=lambda code: gravity.get(code, len(gravity)), default=None)

    def _is_listed(self, text: str) -> bool:
        return self._codes.lists(text) if self._codes and self.constant is None else self.translate(text)[1] is None

    def unknown_texts(self, fields: Fields) -> list[str]:
        """Return what the code list lacks."""
        texts = self.values(fields) if self._gravity is not None else [self.text(fields)]
        return [text for text in texts if text and not self._is_listed(text)]

    def _value(self, text: str, fields: Fields, misses: set[Miss] | None) -> Any:
        value, cause = self.translate(text)
        if cause is not None and misses is not None:
            misses.add(Miss(self.label_in(fields), text, cause))
        return value


class Row:
    def __init__(
        self, element: Element, written: Any, raw: Mapping[str, Any], gravity: Mapping[Enum, int] | None
    ) -> None:
        self.element, self.name = element, element.name
        self.choices: list[Choice] = []
        self.default = None
        for options in listed(written):
            _check_settings(options, raw)
            sources = listed(options.get("from", []))
            for group in [sources] if options.get("all") or not sources else [[each] for each in sources]:
                self.choices.append(Choice(element, options, group, raw, gravity))
            if "default" in options:
                self.default = _reader(element, options, raw)(options["default"])
            elif self.default is None and (usual := _usual_policy(element, raw)):
                self.default = _reader(element, options, raw)(usual)
        self.choices = [choice for choice in self.choices if choice.sources or choice.constant is not None]
        self._narrowed: dict[tuple[Choice, ...], Row] = {}
        self._list_sources()

    def _list_sources(self) -> None:
        self.sources: list[Source] = [source for choice in self.choices for source in choice.sources]
        conditions = [row for choice in self.choices for row, _ in choice.conditions]
        self.tested: list[Source] = [source for row in conditions for source in row.sources + row.tested]
        self.tags = frozenset(tag for source in self.sources + self.tested for tag in source.tags)

    @property
    def is_coded(self) -> bool:
        """A row is coded if a few fixed positions decide its value."""
        return (
            not self.tested and self.element.type is not datetime and all(source.positions for source in self.sources)
        )

    def narrowed(self, present: frozenset[str]) -> "Row":
        """Return the row without the choices whose fields and subfields a record does not have."""
        live = tuple([choice for choice in self.choices if not choice.signs or not choice.signs.isdisjoint(present)])
        if live not in self._narrowed:
            row = copy.copy(self)
            row.choices = list(live)
            row._list_sources()
            self._narrowed[live] = row
        return self._narrowed[live]

    def read(self, fields: Fields, misses: set[Miss] | None = None) -> Any:
        for choice in self.choices:
            value = choice.read(fields, misses)
            if value is not None:
                return value
        return self.default

    def texts(self, fields: Fields, misses: set[Miss]) -> list[Found]:
        """Each text that `read` would join comes with its field."""
        for choice in self.choices:
            if found := choice.texts(fields, misses):
                return found
        return [(self.default, None)] if self.default else []

    def choice_in(self, fields: Fields) -> Choice | None:
        """This is the choice that `read` takes."""
        return next((choice for choice in self.choices if choice.read(fields, None) is not None), None)

    def stated(self, fields: Fields) -> Any:
        """Return what the fields themselves give, without the default."""
        return next((value for choice in self.choices if (value := choice.read(fields, None)) is not None), None)

    def values(self, fields: Fields) -> list[str]:
        for choice in self.choices:
            if values := choice.values(fields) if choice.sources else choice.constant_as_text(fields):
                return values
        return []

    def source_in(self, fields: Fields) -> str | None:
        """Tell where `read` finds its value."""
        choice = self.choice_in(fields)
        return (choice.label_in(fields) or "the profile") if choice else None


class NoteRow(Row):
    """A row of notes that has further sources, whose notes are added to whatever its own choices give."""

    def __init__(self, element: Element, written: Any, raw: Mapping[str, Any], further: list[str]) -> None:
        super().__init__(element, [*listed(written), {"from": further, "all": True}], raw, None)
        self._further = self.choices[-1]

    def texts(self, fields: Fields, misses: set[Miss]) -> list[Found]:
        return list(dict.fromkeys(super().texts(fields, misses) + self._further.texts(fields, misses)))

    def values(self, fields: Fields) -> list[str]:
        return list(dict.fromkeys(super().values(fields) + self._further.values(fields)))

    def read(self, fields: Fields, misses: set[Miss] | None = None) -> Any:
        return joined([text for text, _ in self.texts(fields, set() if misses is None else misses)]) or None


def _check_settings(options: Mapping[str, Any], raw: Mapping[str, Any]) -> None:
    for name in (options[option] for option in ("setting", "fee", "copyrightFee") if option in options):
        if name not in raw["settings"]:
            raise ValueError(f"{name}: {with_nearest(name, raw['settings'], 'setting')}")
