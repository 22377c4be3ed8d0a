"""This module has the options by which a row passes over some values, or trims them."""

import re
from collections.abc import Mapping
from typing import Any

from pymarc import Field, Subfield

from marc2zh.tables.sources import Fields, Source
from marc2zh.tables.transforms import CodeList
from marc2zh.text import with_nearest

FILTER_OPTIONS = ("remove", "unless", "match", "listedIn", "notListedIn")


def code_list_named(name: str, raw: Mapping[str, Any]) -> dict[str, Any]:
    if name not in raw["codes"]:
        raise ValueError(f"{name}: {with_nearest(name, raw['codes'], 'code list')}")
    return dict(raw["codes"][name])


class Filter:
    def __init__(self, options: Mapping[str, Any], raw: Mapping[str, Any]) -> None:
        patterns = {name: re.compile(options[name]) for name in ("remove", "unless", "match") if name in options}
        self._remove, self._unless, self._match = patterns.get("remove"), patterns.get("unless"), patterns.get("match")
        self._lists = [
            (CodeList(code_list_named(options[name], raw)), name == "listedIn")
            for name in ("listedIn", "notListedIn")
            if name in options
        ]

    def __call__(self, values: list[str]) -> list[str]:
        if self._remove:
            values = [text for value in values if (text := " ".join(self._remove.sub(" ", value).split()))]
        if self._unless:
            values = [value for value in values if not self._unless.search(value)]
        if self._match:
            found = filter(None, map(self._match.search, values))
            values = [text for match in found if (text := (match[min(match.re.groups, 1)] or "").strip())]
        for codes, is_wanted in self._lists:
            values = [value for value in values if codes.look_up(value)[1] == is_wanted]
        return values


def without_repeats(fields: Fields, sources: list[Source], kept: str) -> Fields:
    """Keep the "first" or the "last" field of each source that has a value, and likewise of each of its subfields."""
    step = 1 if kept == "first" else -1
    single = dict(fields)
    for source in (source for source in sources if source.codes):
        for tag in source.tags:
            for field in [field for field in fields.get(tag, []) if source.of_field(field)][::step][:1]:
                by_code: dict[str, Subfield] = {}
                for subfield in field.subfields[::step]:
                    by_code.setdefault(subfield.code, subfield)
                single[tag] = [Field(tag, field.indicators, list(by_code.values())[::step])]
    return single
