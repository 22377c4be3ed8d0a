"""Coverage-guided fuzzing, outside the test run: python -m tests.fuzz extent|readers SECONDS. Needs atheris."""

import re
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["marc2zh"]):
    import marc2zh
    from marc2zh.extent.patterns.captions_853 import parse_rule

from tests.extent.test_patterns import BETWEEN
from tests.extent.test_statements import UNDERSTOOD
from tests.helpers import records
from tests.readers.test_serializations import FORMS

CLAUSES = [
    "Bound: v.1-9 (v.3 missing); index v.1-5",
    "v.1-9, Lacks: v.2:no.1;v.4 [L=3]",
    "v.1-3 except v.2; ceased 1971",
]
CONVERTERS = [marc2zh.Converter(level) for level in ("B-1", "B-2", "B-4", "C-4")]


def check(source, converter):
    seen = []
    try:
        documents = [marc2zh.to_xml(title) for title in converter.convert(source, on_diagnostic=seen.append)]
    except marc2zh.InputError:
        return
    assert not [each for each in seen if each.code == "failed"], seen
    assert not [fault for document in documents for fault in marc2zh.validate(document)]


def extent(data):
    """A statement, or an 853 and its 863s with | between them."""
    text = data.decode("utf-8", "ignore")
    parse_rule(text)
    if runs := marc2zh.parse_statement(text):
        marc2zh.holds(runs, volume=2, year=1971)
        marc2zh.holds(runs, issue=2, note=text[len(text) // 2 :])
    marc2zh.holds("v.1(1971)-v.9:no.2(1979)", volume=2, issue=1, note=text)
    if "|" in text or runs:
        pattern, *values = re.sub(r"\$+(?=\||\Z|\$)|(?<=;) +", "", text).split("|")
        fields = [f"853 20$81{pattern}", *(f"863 40$81.{n}{each}" for n, each in enumerate(values))]
        half = pattern[: len(pattern) // 2].rstrip("$")
        beside = [f"876 ##$3{half}", f"852 ##$aL$3{half}", f"866 31$a{half}"][len(data) // 3 % 3]
        fields = [*fields, "866 31$av.1-9"] if values else [f"866 41$a{pattern}", beside]
        check(records("; ".join(fields)), CONVERTERS[1 + len(data) % 3])


def readers(data):
    check(data, CONVERTERS[len(data) % 4])


SEEDS = {
    extent: [line.split(" | ")[0] for line in UNDERSTOOD.split("\n")] + CLAUSES + [f"{a}|{b}" for a, b, _ in BETWEEN],
    readers: [data for data, _ in FORMS.values()],
}

if __name__ == "__main__":
    target = {"extent": extent, "readers": readers}[sys.argv[1]]
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(SEEDS[target]):
            Path(corpus, str(number)).write_bytes(seed.encode() if isinstance(seed, str) else seed)
        atheris.Setup([sys.argv[0], corpus, f"-max_total_time={sys.argv[2]}", "-timeout=120", *sys.argv[3:]], target)
        atheris.Fuzz()
