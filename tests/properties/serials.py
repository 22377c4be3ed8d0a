"""A serial whose true holdings are known is written as libraries in several countries would record it."""

from typing import NamedTuple

from hypothesis import strategies as st

from tests.properties.styles import stretches

ISSUES = 4


class Truth(NamedTuple):
    """It has one volume a year. Of the defective volume, if there is one, issue 2 is lacking."""

    first: int
    last: int
    lacking: frozenset[int]
    defective: int | None
    offset: int

    @property
    def held(self):
        return [volume for volume in range(self.first, self.last + 1) if volume not in self.lacking]

    def year(self, volume):
        return volume + self.offset

    def has(self, volume, issue=None):
        return volume in self.held and not (volume == self.defective and issue in (None, 2))


@st.composite
def truths(draw):
    first = draw(st.integers(2, 40))
    last = first + draw(st.integers(5, 12))
    inner = st.integers(first + 1, last - 1)
    lacking = draw(st.frozensets(inner, max_size=3))
    defective = draw(st.none() | inner.filter(lambda volume: volume not in lacking))
    return Truth(first, last, lacking, defective, draw(st.integers(1890, 1950)))


class Language(NamedTuple):
    volume: str
    issue: str
    lacks: tuple[str, ...]
    incomplete: str
    ceased: str
    harmless: tuple[str, ...]


LANGUAGES = [
    Language(
        "v.",
        "no.",
        ("Lacks {}", "Wanting: {}", "{} missing", "{} never received", "We do not hold {}", "{} lost in transit"),
        "{} is incomplete",
        "Subscription cancelled after {}",
        ("{} rebound in {year}", "Ask staff for {}", "Cover of {} missing", "Some issues are kept in the vault"),
    ),
    Language(
        "Bd.",
        "Heft ",
        ("{} fehlt", "Es fehlen {}", "Verlust: {}"),
        "{} unvollständig",
        "Abbestellt nach {}",
        ("{} im Magazin", "Nur im Lesesaal", "{}: Titelblatt fehlt"),
    ),
    Language(
        "t.",
        "no.",
        ("Manque {}", "{} non paru"),
        "{} incomplet",
        "Abonnement arrêté après {}",
        ("{} en magasin", "Consultation sur place seulement"),
    ),
    Language(
        "año ",
        "núm.",
        ("Falta {}", "{} no publicado"),
        "{} incompleto",
        "Cancelada después de {}",
        ("{} en depósito", "Solo consulta en sala"),
    ),
    Language(
        "årg.",
        "nr.",
        ("Saknar {}", "{} saknas"),
        "{} ofullständig",
        "Uppsagd efter {}",
        ("{} i magasinet", "Ej hemlån"),
    ),
    Language("т.", "вып.", ("Нет {}", "{} отсутствует"), "{} неполный", "Прекращено после {}", ("{} в хранилище",)),
]


def _dated(truth, words, volume):
    return f"{words.volume}{volume}({truth.year(volume)})"


def _ranges(truth, write, between):
    return between.join(write(first, last) for first, last in stretches(truth.held))


def adjacent(truth, words):
    return ["866 41$a" + _ranges(truth, lambda a, b: f"{_dated(truth, words, a)}-{_dated(truth, words, b)}", ",")]


def a_field_a_run(truth, words):
    return [f"866 41$a{words.volume}{a}-{b} ({truth.year(a)}-{truth.year(b)})" for a, b in stretches(truth.held)]


def coded(truth, words):
    runs = enumerate(stretches(truth.held), 1)
    fields = [f"863 40$81.{n}$a{a}-{b}$i{truth.year(a)}-{truth.year(b)}$wg" for n, (a, b) in runs]
    return [f"853 20$81$a{words.volume.strip()}$i(year)", *fields]


def items(truth, words):
    fields = [f"876 ##$3{_dated(truth, words, volume)}$p{volume}" for volume in truth.held]
    states = zip(sorted(truth.lacking), ("LOST-ASSUM", "Not received", "withdrawn"), strict=False)
    return fields + [f"876 ##$3{_dated(truth, words, volume)}$p{volume}$j{status}" for volume, status in states]


def _whole(truth, words):
    return f"866 41$a{_dated(truth, words, truth.first)}-{_dated(truth, words, truth.last)}"


def _lacks(truth, words, name):
    template = words.lacks[truth.offset % len(words.lacks)]
    return template.format(", ".join(map(name, sorted(truth.lacking)))) if truth.lacking else ""


def public_note(truth, words):
    return [_whole(truth, words) + "$z" + _lacks(truth, words, lambda volume: _dated(truth, words, volume))]


def staff_note(truth, words):
    return [_whole(truth, words) + "$x" + _lacks(truth, words, lambda volume: f"{words.volume}{volume}")]


def note_on_the_copy(truth, words):
    return [_whole(truth, words), "562 ##$a" + _lacks(truth, words, lambda volume: f"{words.volume}{volume}")]


def shared_print(truth, words):
    faults = "".join(f"$lmissing volumes$z{_dated(truth, words, volume)}" for volume in sorted(truth.lacking))
    return [_whole(truth, words), f"583 1#$acompleteness reviewed$c20200131{faults}"]


def cancelled(truth, words):
    *closed, (start, _) = stretches(truth.held)
    fields = [f"866 41$a{_dated(truth, words, a)}-{_dated(truth, words, b)}" for a, b in closed]
    return [*fields, f"866 41$a{_dated(truth, words, start)}-$z{words.ceased.format(_dated(truth, words, truth.last))}"]


def with_an_index_at_the_end(truth, words):
    return [f"{adjacent(truth, words)[0]}, {words.volume}{truth.first} index"]


STYLES = [
    adjacent,
    a_field_a_run,
    coded,
    items,
    public_note,
    staff_note,
    note_on_the_copy,
    shared_print,
    cancelled,
    with_an_index_at_the_end,
]


def record(truth, words, style, harmless=None):
    """`harmless` is a number, which chooses a note that takes nothing away and the field that has it."""
    fields, place = style(truth, words), "852 ##$aLIB$bMAIN"
    if truth.defective:
        volume = f"{words.volume}{truth.defective}"
        place += (
            "$z" + (words.incomplete.format(volume), words.lacks[0].format(f"{volume}:{words.issue}2"))[truth.first % 2]
        )
    if harmless is not None:
        volume = truth.held[harmless % len(truth.held)]
        note = words.harmless[harmless % len(words.harmless)].format(f"{words.volume}{volume}", year=truth.year(volume))
        if harmless % 3:
            place += "$" + "zx"[harmless % 3 - 1] + note
        else:
            fields.append(f"583 1#$acondition reviewed$c{truth.year(volume)}0101$lmarginalia$z{note}")
    return "; ".join([place, *fields])
