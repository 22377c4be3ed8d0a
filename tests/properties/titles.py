"""Generated titles, and the facts that each level and format gives of them."""

import csv
import io
import re
from functools import cache
from typing import NamedTuple

from hypothesis import strategies as st
from lxml import etree

import marc2zh
from tests.helpers import BIB, BOOK, Converted, records

VOLUMES = range(1, 13)
PLACES = st.sampled_from(["$aI$bA", "$aI$bB", "$aJ$bA"])
RANGES = st.tuples(st.integers(1, 9), st.integers(0, 3)).map(lambda pair: (pair[0], sum(pair)))
STATUSES = st.sampled_from(["", "", "available", "on loan", "missing", "lost", "withdrawn", "on order"])
# Suppresses by a staff note, and reads Koha's items beside the standard ones.
PROFILE = '[piece]\nsuppress = { from = ["876-878$x", "952$x"] }\n'
IN_DOUBT = (": May be incomplete", ": Not in the statement, but may be held")


def maybe(strategy):
    return st.one_of(st.just(""), strategy)


def volumes(first, last):
    return f"v.{first}" + f"-{last}" * (last > first)


NUMBERS = maybe(st.integers(1, 3).map("$t{}".format))
LABELS = maybe(RANGES.map(lambda pair: volumes(pair[0], min(pair[1], pair[0] + 1))))


@st.composite
def items(draw):
    label, status = draw(LABELS), draw(STATUSES)
    return (
        f"876 ##$p{draw(st.integers(1, 40))}"
        + f"$3{label}" * bool(label)
        + f"$j{status}" * bool(status)
        + draw(NUMBERS)
    )


@st.composite
def holdings_records(draw, kind):
    fields = [f"LDR 00000n{kind}##a22000004n#4500"]
    if count := draw(st.integers(0, 2)):
        fields.append(f"008 7001154p####8###100{count}aueng")
    if form := draw(st.sampled_from(["", "", "ta", "hd"])):
        fields.append(f"007 {form}")
    for place in draw(st.lists(PLACES, min_size=1, max_size=2)):
        limit = draw(st.one_of(st.just(""), maybe(RANGES.map(lambda pair: f"$3{volumes(*pair)}"))))
        fields.append(f"852 ##{place}{limit}{draw(NUMBERS)}")
    ranges = draw(st.lists(RANGES, max_size=2))
    if ranges and draw(st.booleans()):
        fields.append("853 00$81$av.")
        fields += [f"863 40$81.{n}$a{volumes(*pair)[2:]}" for n, pair in enumerate(ranges, 1)]
    else:
        fields += [f"866 30$a{volumes(*pair)}" for pair in ranges]
    if draw(st.integers(0, 4)) == 4:
        fields.append("867 30$ano.1-2")
    return "; ".join(fields + draw(st.lists(items(), max_size=4)))


@st.composite
def local_items(draw):
    label, state = draw(LABELS), draw(st.sampled_from(["", "", "$01", "$11", "$7-1", "$q2030-01-01"]))
    return (
        f"952 ##$a{draw(st.sampled_from('AC'))}$p{draw(st.integers(41, 80))}"
        + f"$h{label}" * bool(label)
        + state
        + draw(NUMBERS)
    )


@st.composite
def titles(draw):
    """The texts of one title's records. Each has its 001, so that they can change places."""
    is_book = draw(st.booleans())
    texts = draw(st.lists(holdings_records("x" if is_book else "y"), max_size=3))
    texts = [f"001 h{number}; {text}" for number, text in enumerate(texts)]
    local = draw(st.lists(local_items(), min_size=not texts, max_size=4))
    return texts + ["; ".join([BOOK if is_book else BIB, *local])] * bool(local)


def _spanned(runs):
    """The formats show a doubt in different ways, so it is left aside."""
    return frozenset(n for n in VOLUMES if marc2zh.holds([run._replace(doubtful=False) for run in runs], volume=n))


def held_in(text):
    runs = marc2zh.parse_statement(text)
    assert runs, text
    return _spanned(runs)


class Facts(NamedTuple):
    copies: dict
    extents: dict


def _path(statement):
    (site,) = statement.xpath("*[contains(name(), 'SiteLocation')]")
    return "/".join(_attributes(site, "institutionOrSiteId"))


def _attributes(node, name):
    return node.xpath(f"descendant-or-self::*/@*[substring-before(name(), '-') = '{name}']")


def _volumes_under(node):
    """In summaries, structured or not."""
    found = set()
    for summary in node.xpath(".//*[starts-with(local-name(), 'primaryEnum')][*]"):
        first, last = map(int, _attributes(summary, "specificEnumeration"))
        found |= set(range(first, last + 1))
    texts = node.xpath(".//*[contains(local-name(), 'nstructured')]/text() | .//@*[contains(name(), 'nstructured')]")
    return found.union(*map(held_in, texts))


def _basic_extent(statement):
    found = set()
    for unit in statement.xpath(".//*[starts-with(local-name(), 'bibView')][@typeofUnitDesignator-42 = 'a']"):
        found |= _volumes_under(unit) | set(map(int, unit.xpath("*/bibPartEnumeration-45/@specificEnumeration-95")))
    for copy in statement.xpath(".//*[starts-with(local-name(), 'copyView')]"):
        found |= _volumes_under(copy)
        for note in "; ".join(_attributes(copy, "copyNotes")).split("; "):
            if re.match(r"(Copies together: )?v\.", note) and not note.endswith(IN_DOUBT):
                found |= held_in(note.removeprefix("Copies together: "))
    return found


@cache
def _converter(level, profiles=(), institution=None):
    return marc2zh.Converter(level, profiles=profiles, institution=institution)


def written(texts, level, format, **options):
    output = io.BytesIO()
    _converter(level, **options).write(records(*texts), output, format=format)
    return output.getvalue()


def facts_in(xml):
    """Of the locations that have something."""
    facts = Facts({}, {})
    for statement in etree.fromstring(xml).xpath("//*[starts-with(local-name(), 'holdingsStatement')]"):
        counts = _attributes(statement, "numberOfCopies")
        if "0" not in counts + _attributes(statement, "numberOfTopBibParts"):
            facts.copies[_path(statement)] = int(counts[0]) if counts else None
            facts.extents[_path(statement)] = _basic_extent(statement)
    return facts


def extents_of_1998(texts, **options):
    found, path, is_basic = {}, None, False
    for line in written(texts, "B-4", "opac1998", **options).decode().splitlines():
        if place := re.match(r"[IJ]( [ABC]\b)?", line):
            path = place[0].replace(" ", "/")
            found.setdefault(path, set())
        elif unit := re.search(r"Unit \d+: \((\w)", line):
            is_basic = unit[1] == "a"
        elif is_basic and (extent := re.search(r'Extent \d+: \(, , "(.+?)"', line)):
            found[path] |= held_in(extent[1])
    return found


def converted(texts, level, **options):
    return Converted(records(*texts), level, _converter(level, **options))


def facts_in_model(texts, **options):
    titles = _converter("B-2", **options).read_holdings(records(*texts))
    locations = {"/".join(location.path): location for title in titles for location in title.locations}
    extents = {path: _spanned(each.extent.runs) for path, each in locations.items()}
    return Facts({path: each.number_of_copies for path, each in locations.items()}, extents)


def _rows(texts, **options):
    rows = csv.DictReader(io.StringIO(written(texts, "B-2", "csv", **options).decode("utf-8-sig")))
    return [row | {"path": "/".join(filter(None, (row["institution"], row["location"])))} for row in rows]


def extents_in_rows(texts, **options):
    found = {}
    for row in _rows(texts, **options):
        held = held_in(row["holdings"]) if row["holdings"] and row["unit"] == "basic" else ()
        found.setdefault(row["path"], set()).update(held)
    return found


def figures_in_rows(texts, **options):
    names = "path", "unit", "form", "copies", "first_volume", "last_volume", "first_year", "last_year", "gaps"
    return [[row[name] for name in names] for row in _rows(texts, **options)]


def extents_in_opac(texts, **options):
    found = {}
    for holding in etree.fromstring(written(texts, "C-2", "opacxml", **options)).iter("holding"):
        held = found.setdefault("/".join(holding.xpath("nucCode/text() | localLocation/text()")), set())
        for text in "; ".join(holding.xpath("enumAndChron/text() | publicNote/text()")).split("; "):
            if re.match(r"(Copies together: )?v\.", text) and not text.endswith(IN_DOUBT):
                held |= held_in(text.removeprefix("Copies together: "))
    return found
