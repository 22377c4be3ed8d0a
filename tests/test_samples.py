"""The six worked examples of the 1998 draft, in the later schema."""

import pytest

from tests.helpers import LEVELS, SAMPLES, Converted

CODES = ("publicationType", "unionCatCompletenessDesignator", "unionCatAcqDesignator", "unionCatRetentionDesignator")


@pytest.mark.parametrize(
    ("number", "date", "codes", "units", "summaries"),
    [
        (1, "1994-06-21", "1428", "a ta", []),
        (
            2,
            "1983-05-25",
            "1428",
            "a ta c ma c rb c rb c he",
            ['"1 v."', '"ca 300 pieces"', '"1 sound cassette"', '"1 sound disc"', "no.1-no.5"],
        ),
        (3, "1992-07-12", "2208", "a ta a ta", ['"v.14,v.16-v.17"']),
        (4, "1988-08-06", "2108", "c ta", ['"v.1-v.28:pt.2,v.29:pt.1-v.29:pt.3"']),
        (5, "1985-09-17", "3258", "a ta a hh", ["v.1-v.10", "v.11-v.17"]),
        (6, "1983-10-17", "3058", "a ta d ta", ["v.1(1973)-v.9(1982)", '"v.1(1973/1974),v.2(1974/1975)"']),
    ],
)
def test_printed_values(number, date, codes, units, summaries):
    run = Converted(SAMPLES / f"example-{number}.mrk")
    assert run["dateOfReport"][0] == f"{date}T00:00:00"
    assert "".join(run[name][0] for name in CODES) == codes
    assert " ".join(f"{unit.typeofUnitDesignator} {unit.physicalFormDesignator}" for unit in run.units) == units
    assert run.summaries == summaries


@pytest.mark.parametrize("level", LEVELS)
def test_every_sample_converts_at_every_level(level):
    report = Converted(sorted(SAMPLES.glob("*.mrk")), level).report
    assert (report.titles, report.rejected, report.warnings) == (7, 0, 4)  # example 2 counts its pieces in words
