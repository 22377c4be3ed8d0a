"""Fields that stand for others: the [aliases] section."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

_TAG = r"\d{3}|[A-Za-z][A-Za-z0-9]{2,9}|[A-Za-z0-9]{3}"
_CODE = re.compile("[A-Za-z0-9]")
_OPTIONS = {"tag": str, "tagIn": str, "subfields": dict, "others": bool, "with": str}


class Selector(NamedTuple):
    """A tag, and perhaps a pattern for its indicators: `999|91|`."""

    tag: str
    indicators: re.Pattern[str] | None

    def fits(self, indicators: str) -> bool:
        return self.indicators is None or bool(self.indicators.fullmatch(indicators))


def selector(text: str) -> Selector:
    found = re.fullmatch(rf"({_TAG})(?:\|([^|]+)\|)?", text.replace(" ", ""), re.ASCII)
    if not found or found[1] < "010":
        raise ValueError(f"{text!r} is not the tag of a data field, such as 949 or 999|91|")
    return Selector(found[1], re.compile(found[2].replace("#", " ")) if found[2] else None)


@dataclass(frozen=True, slots=True)
class Alias:
    source: Selector
    tag: str  # the one that it stands for, unless
    tag_in: str  # this subfield gives it
    renamed: dict[str, str]  # by subfield code; an empty new code drops the subfield
    keeps_others: bool
    needs: str  # it applies only to a field with one of these subfields

    def code_for(self, code: str) -> str:
        return "" if code == self.tag_in else self.renamed.get(code, code if self.keeps_others else "")


def alias_of(key: str, written: Any) -> Alias:
    options = {"tag": written} if isinstance(written, str) else written
    if not isinstance(options, dict) or ("tag" in options) == ("tagIn" in options):
        raise ValueError('an alias is written "852", or as a table with either tag or tagIn')
    for option, value in options.items():
        if option not in _OPTIONS:
            raise ValueError(f"{option!r} is not an option; the options are {', '.join(_OPTIONS)}")
        if not isinstance(value, _OPTIONS[option]):
            raise ValueError(f"{option} cannot be {value!r}")
    renamed = options.get("subfields", {})
    codes = [*renamed, *(new for new in renamed.values() if new != ""), options.get("tagIn", "2")]
    if wrong := [code for code in codes if not isinstance(code, str) or not _CODE.fullmatch(code)]:
        raise ValueError(f"{wrong[0]!r} is not a subfield code")
    target = selector(options["tag"]) if "tag" in options else Selector("", None)
    if target.indicators:
        raise ValueError("the tag that it stands for takes no indicators")
    keeps_others = options.get("others", "subfields" not in options)
    return Alias(selector(key), target.tag, options.get("tagIn", ""), renamed, keeps_others, options.get("with", ""))
