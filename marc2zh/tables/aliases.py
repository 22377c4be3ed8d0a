"""The [aliases] section names fields that stand for others."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from marc2zh.tables.sources import indicator_pattern
from marc2zh.tables.words import rewriting
from marc2zh.text import with_nearest

_TAG = r"\d{3}|[A-Za-z][A-Za-z0-9]{2,9}|[A-Za-z0-9]{3}"


class Selector(NamedTuple):
    """This is a tag, and perhaps a pattern for its indicators: `999|91|`."""

    tag: str
    indicators: re.Pattern[str] | None

    def fits(self, indicators: str) -> bool:
        return self.indicators is None or bool(self.indicators.fullmatch(indicators))


def selector(text: str) -> Selector:
    found = re.fullmatch(rf"({_TAG})(?:\|([^|]+)\|)?", text.replace(" ", ""), re.ASCII)
    if not found or found[1] < "010":
        raise ValueError(f"{text!r} is not the tag of a data field, such as 949 or 999|91|")
    return Selector(found[1], indicator_pattern(found[2]))


@dataclass(frozen=True, slots=True)
class Alias:
    source: Selector
    tag: str  # the one that it stands for, unless
    tag_in: str  # this subfield gives it
    renamed: dict[str, str]  # by subfield code; an empty new code drops the subfield
    keeps_others: bool
    needs: str  # it applies only to a field with one of these subfields
    without: str = ""  # and with none of these
    rewritings: tuple[tuple[re.Pattern[str], str], ...] = ()  # of the field's text, before its subfields are renamed
    title_in: str = ""  # this subfield names the title that the field is about
    is_further: bool = False  # it makes a further field, beside that of the alias before it

    def code_for(self, code: str) -> str:
        return "" if code == self.tag_in else self.renamed.get(code, code if self.keeps_others else "")


def alias_of(key: str, written: Any, rewritings: Mapping[str, list[list[str]]], *, is_further: bool) -> Alias:
    options: dict[str, Any] = {"tag": written} if isinstance(written, str) else written
    renamed = options.get("subfields", {})
    target = selector(options["tag"]) if "tag" in options else Selector("", None)
    if target.indicators:
        raise ValueError("the tag that it stands for takes no indicators")
    keeps_others = options.get("others", "subfields" not in options)
    if (name := options.get("rewrite")) and name not in rewritings:
        raise ValueError(f"{name}: {with_nearest(name, rewritings, 'rewriting')}")
    return Alias(
        source=selector(key),
        tag=target.tag,
        tag_in=options.get("tagIn", ""),
        renamed=renamed,
        keeps_others=keeps_others,
        needs=options.get("with", ""),
        without=options.get("without", ""),
        rewritings=tuple(map(rewriting, rewritings[name])) if name else (),
        title_in=options.get("titleIn", ""),
        is_further=is_further,
    )
