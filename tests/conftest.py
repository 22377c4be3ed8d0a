from collections import Counter

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from marc2zh.cli import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=80, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=None):
        return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)

    return run


@pytest.fixture
def profile(tmp_path):
    def write(text, encoding="utf-8"):
        (path := tmp_path / "own.toml").write_bytes(text.encode(encoding))
        return path

    return write


@pytest.fixture
def reached():
    """A property says which of its cases each example is. It fails if one of them never came up."""
    counts = Counter()
    yield lambda **cases: counts.update({name: int(bool(is_one)) for name, is_one in cases.items()})
    assert counts and not [name for name, count in counts.items() if not count], counts
