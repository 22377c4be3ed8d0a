from tests.generated import ROOT, generated


def test_generated_files_are_current():
    stale = [name for name, content in generated().items() if (ROOT / name).read_bytes() != content]
    assert stale == [], "run: python -m tests.generated"
