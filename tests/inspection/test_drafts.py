"""A draft claims only what the values across a file show."""

import tomllib

import pytest

from tests.helpers import BOOK, iso, rules


@pytest.fixture
def drafted(cli, tmp_path):
    def draft(write):
        """`write` gives the local fields of the n-th record."""
        (tmp_path / "in.mrc").write_bytes(
            iso(*(f"{BOOK.replace('001 t1', f'001 t{n}')}; {write(n)}" for n in range(60)))
        )
        shown = cli("inspect", "in.mrc", "--draft-profile", "own.toml").stdout
        return " ".join(shown.split()), (tmp_path / "own.toml").read_text()

    return draft


@pytest.mark.parametrize("form", ["{}", "{:06}", "TEST-{}", "B{}", "20100{}"])
def test_a_barcode_is_unique_and_shaped_alike(drafted, form):
    def item(n):
        branch = ("CPL", "FFL", "MPL")[n % 3]
        others = f"$t{500 + n}_000000_ABC$u{n + 1}$i{branch}$o{branch}"
        return f"961 ##{others}$a{500 + n}.5 ABC$s{form.format(100 + 7 * n)}$f{('BK', 'CR')[n % 2]}"

    _, draft = drafted(item)
    rows = tomllib.loads(draft)
    assert (rows["piece"]["pieceDesignation"]["from"], rows["location"]["subLocation"]["from"]) == ("961$s", "961$i")
    assert "(likely)" in draft


@rules(
    "write",
    {
        "a title's own codes are no item": lambda n: f"998 ##$a{('main', 'law')[n % 2]}$b01-02-03$gv.1",
        "a publication pattern is no holding": lambda n: "891 ##$9853$81$av.; 891 ##$9863$81.1$a1-",
        "a cataloguer is no location": lambda n: f"955 ##$a{('jmartin', 'mwest')[n % 2]}$b2019-01-01",
    },
)
def test_a_field_without_holdings_gets_no_row(drafted, write):
    assert {name for name, rows in tomllib.loads(drafted(write)[1]).items() if rows} == {"format"}


@rules(
    ("subfields", "row"),
    {
        "a code beats a login": (
            lambda n: f"$u{('kdoe', 'pmartin')[n % 2]}$l{('WID', 'LAM')[n % 2]}",
            'subLocation = { from = "970$l" }',
        ),
        "a login alone is a comment": (
            lambda n: f"$u{('jmartin', 'mwest')[n % 2]}",
            '# subLocation = { from = "970$u" }',
        ),
    },
)
def test_a_weak_guess_is_a_comment(drafted, subfields, row):
    assert f"\n{row}" in drafted(lambda n: f"970 ##$p3123400{n:07}{subfields(n)}")[1]


@rules(
    ("write", "is_advised"),
    {
        "nothing but cataloguing": (lambda n: "955 ##$ajmartin$b2019-01-01", True),
        "statements in a local field": (lambda n: "966 ##$av.1-5", False),
        "a statement without a location": (lambda n: "866 ##$av.1-5", False),
    },
)
def test_exporting_again_is_advised_only_without_any_holdings(drafted, write, is_advised):
    assert ("export the records again" in drafted(write)[0]) is is_advised


def test_what_is_suppressed_is_marked(cli, tmp_path):
    texts = [f"{BOOK}; 945 ##$la$i1$on; 945 ##$lb$i2", f"{BOOK}; 998 ##$en; 945 ##$lc$i3"]
    (tmp_path / "in.mrc").write_bytes(iso(*texts))
    assert (
        "Suppressed  records (1), items (1); at a (1), c (1)" in cli("inspect", "in.mrc", "--profile", "sierra").stdout
    )


@rules(
    ("field", "is_said"),
    {
        "volumes with years": ("950 ##$av.1(1990)-v.5(1994)", True),
        "years in a tag like 866": ("966 ##$a1990-1994", True),
        "years in another tag": ("950 ##$a1990-1994", False),
        "a date": ("966 ##$a1990-01-02", False),
    },
)
def test_a_statement_in_a_local_field_is_said(cli, field, is_said):
    result = cli("convert", "-", "--strict", stdin=iso(field))
    assert (result.exit_code, f"hint: {field[:3]} seems" in result.stderr) == (0, is_said)
