import pytest

from tests.helpers import BIB, iso, rules


@pytest.fixture
def page(cli, tmp_path):
    def shown(text, *options):
        cli("preview", "-", "--html", "page.html", "--institution", "I", *options, stdin=iso(text))
        return (tmp_path / "page.html").read_text()

    return shown


@rules(
    ("text", "profile"),
    {
        "an item's messages": (f"{BIB}; 945 ##$la$i1$nHUSH$xHUSH", "sierra"),
        "a note on the copy": ("562 ##$aSigned$xHUSH", "alma"),
        "a local field": ("993 ##$aHUSH; 590 ##$aHUSH", "alma"),
        "a field that stands for an 852": (f"{BIB}; HLD ##$bA$xHUSH", "alma"),
        "an action that is not said to be public": ("583 ##$aHUSH", "alma"),
    },
)
def test_the_page_has_staff_subfields_only_if_asked(page, text, profile):
    assert ["HUSH" in page(text, "--profile", profile, *flag) for flag in ([], ["--staff-notes"])] == [False, True]


def test_the_page_explains_the_levels(page):
    assert "Each copy, with its pieces and their loans." in page("866 ##$av.1")


@rules(
    ("fields", "profile", "lines"),
    {
        "an alias": ("AVA ##$bA$qArt$dQA1$tv.1", "alma", ["QA1, from AVA $d", "Art, from AVA $q", "v.1, from AVA"]),
        "an item in an 852": ("852 4#$bA$jQA1$p1", "evergreen", ["QA1, from 852 $j", "A, from 852 $b"]),
        "two subfields with one value": ("952 ##$bA$aA$p1", "koha", ["A, from 952 $a"]),
    },
)
def test_a_value_names_the_field_of_the_export(cli, fields, profile, lines):
    shown = cli("preview", "-", "--profile", profile, "--institution", "I", stdin=iso(f"{BIB}; {fields}")).stdout
    assert [line for line in lines if f" {line}\n" not in shown] == []


def test_a_title_is_picked_by_its_words(cli):
    data = iso(f"{BIB}; 852 ##$aA", BIB.replace("001 t1", "001 t2").replace("Tidewater", "Études") + "; 852 ##$aA")
    shown = cli("preview", "-", "--title", "notes etudes", stdin=data).stdout
    assert ("Title t2" in shown, "Title t1" in shown) == (True, False)
    assert cli("preview", "-", "--title", "harbour", stdin=data).exit_code == 2


def test_only_a_file_is_warned_of_a_missing_004(cli, tmp_path):
    (tmp_path / "in.mrc").write_bytes(data := iso("004 -"))
    assert ["Warnings" in each.stdout for each in (cli("preview", "-", stdin=data), cli("preview", "in.mrc"))] == [
        False,
        True,
    ]
