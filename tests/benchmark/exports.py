"""Exports of any size for the benchmark. A title's records stand far apart in them."""

import json
import random
from itertools import islice

import pymarc

from marc2zh.readers.decoding import decode
from marc2zh.readers.frames import Frame
from marc2zh.readers.inputs import Inputs

_PRIME = 2_654_435_761
LOCATIONS = [(library, shelf) for library in ("MAIN", "SCI", "LAW", "MED", "ART") for shelf in ("STACKS", "REF", "PER")]


def field(tag, indicators, *pairs):
    subfields = [pymarc.Subfield(code, str(value)) for code, value in zip(pairs[::2], pairs[1::2], strict=True)]
    return pymarc.Field(tag, pymarc.Indicators(*indicators), subfields)


def record(leader, control, fields):
    made = pymarc.Record(fields=[*(pymarc.Field(tag, data=data) for tag, data in control.items()), *fields])
    made.leader = pymarc.Leader(leader)
    return made


def title_count(size):
    return max(size * 2 // 3, 1)


def barcode(number, item):
    return f"39{number:010}{item:02}"


def generated(size):
    """70% books with an item, 25% serials stated in text, 5% serials with a pattern; half have no 852 $a."""
    dice = random.Random(1)
    for number in range(size):
        library, shelf = dice.choice(LOCATIONS)
        day = f"{dice.randrange(25):02}{dice.randint(1, 12):02}{dice.randint(1, 28):02}"
        kind, year, volumes = dice.random(), dice.randint(1900, 2000), dice.randint(2, 12)
        control = {"001": f"h{number}", "004": f"b{number % title_count(size)}", "005": f"20{day}101500.0"}
        control["008"] = f"{day}{dice.choice('245')}p    8   {dice.choice('124')}001{dice.choice('abu')}ueng0{day}"
        place = ["a", "XXX"] * (number % 2) + ["b", library, "c", shelf]
        fields = [field("852", "0 ", *place, "h", f"QA{dice.randrange(999)}", "i", f".B{number % 9973}")]
        if kind < 0.95:
            fields.append(field("876", "  ", "a", f"i{number}", "p", barcode(number, 0), "j", "available"))
        if 0.7 <= kind < 0.95:
            first = dice.randint(1, 90)
            text = f"v.{first}({year})-v.{first + volumes}({year + volumes})"
            text += f",v.{first + volumes + 2}:no.2({year + volumes + 2})-" * (kind > 0.85)
            fields.insert(1, field("866", "31", "8", "0", "a", text))
        elif kind >= 0.95:
            pattern = "a", "v.", "b", "no.", "u", 4, "v", "r", "i", "(year)", "j", "(season)", "w", "q", "x", 21
            fields.append(field("853", "20", "8", 1, *pattern))
            for n in range(volumes):
                fields.append(
                    field("863", "40", "8", f"1.{n + 1}", "a", n + 1, "b", "1-4", "i", year + n, "j", "21-24")
                )
            fields += [field("876", "  ", "8", f"1.{n + 1}", "p", barcode(number, n)) for n in range(volumes)]
        yield record(f"00000n{'x' if kind < 0.7 else 'y'}  a22000004i 4500", control, fields)


def of_titles(titles):
    return generated(-(-titles * 3 // 2))


def changed(titles):
    """One in a hundred of those records, with a new note."""
    for each in islice(of_titles(titles), 0, None, 100):
        each["852"].add_subfield("z", "Moved to the second floor")
        yield each


def multiplied(paths, size, holdings_only):
    """Real records over and over, scattered, with new ids and call numbers in each round."""
    originals = [decode(found).record for _, found in Inputs(paths) if isinstance(found, Frame)]
    originals = [r for r in originals if r.leader[5] != "d" and (r.leader[6] in "uvxy" or not holdings_only)]
    for number in range(size):
        turn, index = divmod(number * _PRIME % size, len(originals))
        original, fields = originals[index], []
        for old in original.fields:
            if old.tag in ("001", "004"):
                old = pymarc.Field(old.tag, data=f"{old.data.strip()}x{turn}")
            elif old.tag == "014" and old.get("a"):
                old = field("014", old.indicators, "a", f"{old['a']}x{turn}")
            elif old.tag == "852":
                old = pymarc.Field("852", old.indicators, [*old.subfields, pymarc.Subfield("m", f"c.{turn}")])
            fields.append(old)
        yield record(str(original.leader), {}, fields)


def bibliographic(size):
    for number in range(size):
        yield record("00000nam a2200000 a 4500", {"001": f"b{number}"}, [field("245", "00", "a", f"Title {number}")])


def save(records, path):
    with open(path, "wb") as file:
        if path.suffix == ".xml":
            file.write(b'<collection xmlns="http://www.loc.gov/MARC21/slim">')
            file.writelines(map(pymarc.record_to_xml, records))
            file.write(b"</collection>")
        elif path.suffix == ".json":
            for number, each in enumerate(records):
                file.write((b"," if number else b"[") + json.dumps(each.as_dict()).encode())
            file.write(b"]")
        else:
            file.writelines(each.as_marc() for each in records)
    return path


def save_circulation(size, path):
    with open(path, "w") as file:
        file.write("barcode,status,until\n")
        file.writelines(f"{barcode(number, 0)},on loan,2030-01-15\n" for number in range(size))
    return path


def one_large_title(size, as_copies):
    """One title with `size` copies, or one copy with `size` items."""
    leader, place = "00000ny  a22000004i 4500", field("852", "0 ", "a", "XXX", "b", "MAIN")
    if not as_copies:
        items = [field("876", "  ", "3", f"v.{n}", "p", barcode(n, 0)) for n in range(1, size + 1)]
        yield record(leader, {"001": "h", "004": "b"}, [place, field("866", "31", "a", f"v.1-{size}"), *items])
    for n in range(1, size + 1) if as_copies else ():
        fields = [
            place,
            field("866", "31", "a", f"v.{n}-{n + 2}"),
            field("876", "  ", "3", f"v.{n}", "p", barcode(n, 0)),
        ]
        yield record(leader, {"001": f"h{n}", "004": "b"}, fields)
