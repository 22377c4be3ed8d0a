import pytest

from tests.helpers import LEVELS, SAMPLES, iso


def words(result):
    return " ".join(result.stdout.split())


def test_a_pasted_record(cli):
    text = words(
        cli("preview", "-", "--xml", stdin="=008  7001154p\\\\\\\\8\n=852  \\\\$bMAIN$dAttic\n=866  \\\\$av.1-3")
    )
    for expected in ("Holds: v.1-v.3", "retention 8, permanently retained, from 008/12", "code MAIN, from 852 $b"):
        assert expected in text
    assert all(each in text for each in ("Not used 852 $d", "To mend: Add the library's code", "<bibView-11"))


def test_sources_follow_an_edited_row(cli, tmp_path):
    (tmp_path / "p.toml").write_text('[statement]\nunionCatShelfMark = { from = "852$g" }')
    assert "call number Attic, from 852 $g" in words(
        cli("preview", "-", "--profile", "p.toml", stdin=iso("852 ##$aL$gAttic"))
    )


@pytest.mark.parametrize("level", LEVELS)
def test_it_fits_80_columns_without_colour(cli, level):
    result = cli("preview", *SAMPLES.glob("*.mrk"), "-l", level, "--limit", 9)
    assert (result.exit_code, max(map(len, result.stdout.splitlines())) <= 80, "\x1b" in result.stdout) == (
        0,
        True,
        False,
    )


@pytest.mark.parametrize("wanted", ["t4", "h5", "b4"])
def test_id_picks_a_title(cli, wanted):
    source = iso(*[f"004 t{n}; 876 ##$pb{n}" for n in range(6)])
    assert "3 of 6 titles shown" in cli("preview", "-", stdin=source).stdout
    shown = cli("preview", "-", "--id", wanted, stdin=source).stdout
    assert (shown.count("Title "), "Title t4" in shown) == (1, True)
    assert cli("preview", "-", "--id", "none", stdin=source).exit_code == 2


def test_record_text_cannot_steer_the_terminal(cli):
    shown = cli("preview", "-", "--xml", stdin=iso("852 ##$aLIB$z[red]a\x9b31m\x1b[2J\u202e")).stdout
    assert "[red]a\\x9b31m" in shown
    assert not set(shown) & set("\x1b\x9b\u202e")


def test_a_lone_866_previews_without_a_location(cli):
    result = cli("preview", "-", stdin="866 41 v.1-3")
    assert (result.exit_code, "(no location) Holds: v.1-v.3" in words(result)) == (0, True)
    assert "would not be converted" in words(result)
