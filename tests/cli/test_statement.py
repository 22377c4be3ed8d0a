from tests.helpers import rules


@rules(
    ("arguments", "lines"),
    {
        "the reading and its gaps": (["Vol. 1-3, 7"], ["Held: v.1-v.3,v.7", "Gaps: v.4-v.6"]),
        "a question": (
            ["v.1-3", "--volume", 2, "--issue", 4],
            ["Held: v.1-v.3", 'Why: held v.1-v.3, by statement "v.1-3"', "Holds volume 2, issue 4: yes"],
        ),
        "a note": (
            ["v.1-3", "--note", "Some lacking", "--volume", 2],
            [
                "In doubt: v.1-v.3",
                'Why: held v.1-v.3, by statement "v.1-3"',
                'Why: in doubt, by note "Some lacking"',
                "Holds volume 2: unknown",
            ],
        ),
        "another unit": (["v.1; index v.1-5"], ["Held: v.1", "Index: v.1-5"]),
    },
)
def test_it_shows(cli, arguments, lines):
    result = cli("statement", *arguments)
    assert (result.exit_code, result.stdout.splitlines()) == (0, lines)


def test_it_points_at_what_it_does_not_understand(cli):
    result = cli("statement", "v.1-3 \x1b[2J vid behov")
    _, text, pointer, advice = result.stdout.splitlines()
    assert (result.exit_code, "\x1b" in text, pointer.strip()) == (1, False, "^")
    assert advice.startswith("At character")
    assert cli("statement", "v.1-3 vid behov").stdout.splitlines()[1:3] == ["  v.1-3 vid behov", "        ^"]
