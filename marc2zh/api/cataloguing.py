"""These calls work on a library's own records, so they see staff notes and suppressed records too."""

import io
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import IO, Unpack

from marc2zh.api.converter import Options
from marc2zh.batch.output import PathLike, atomic, check_distinct
from marc2zh.batch.setup import Setup
from marc2zh.checking.findings import Finding
from marc2zh.errors import UsageError
from marc2zh.readers.inputs import Source
from marc2zh.recoding.outcomes import Left, Recoded


def check(source: Source, **options: Unpack[Options]) -> Iterator[Finding]:
    r"""Yield what is wrong in each record, in the order of the input. The options are those of `Converter`.

    >>> record = b"=LDR  00000ny  a22000003n 4500\n=001  h1\n=022  \\\\$a1234-5670\n=852  01$aXXX"
    >>> [(each.id, each.field, each.code) for each in check(record)]
    [('h1', '022', 'check-digit')]
    """
    from marc2zh.checking.run import findings_in  # imported here, so that convert starts without it

    setup = Setup(**options)
    setup.check_files(source)
    return findings_in(source, setup.job)


def recode(
    source: PathLike | bytes | IO[bytes],
    output: PathLike | IO[bytes],
    *,
    replace_text: bool = False,
    on_left: Callable[[Left], None] | None = None,
    **options: Unpack[Options],
) -> Recoded:
    r"""Copy one file, with 853-865 pairs added for the statements that are understood whole.

    `replace_text` takes those statements out. `on_left` is called for each statement that stays uncoded, and for each
    damaged record.

    >>> output = io.BytesIO()
    >>> recode(b"=001  h1\n=852  01$aXXX\n=866  30$80$av.1-5\n", output).statements
    1
    >>> output.getvalue().decode().splitlines()[2:]
    ['=853  33$81$av.', '=863  30$81.1$a1-5', '=866  30$80$av.1-5']
    """
    # Imported here, so that convert starts without them.
    from marc2zh.recoding.copying import copy_with_edits
    from marc2zh.recoding.files import FileRecoder

    setup = Setup(**options)
    setup.check_files(source)
    with ExitStack() as files:
        if isinstance(output, str | os.PathLike):
            check_distinct([output], setup.files_read(source))
            output = files.enter_context(atomic(output))
        name = "<input>"
        if isinstance(source, str | os.PathLike):
            if os.path.isdir(name := os.fspath(source)):
                raise UsageError(f"{name}: this is a folder; recode takes one file")
            source = files.enter_context(open(source, "rb"))
        stream = io.BytesIO(source) if isinstance(source, bytes) else source
        recoder = FileRecoder(setup.job, replaces_text=replace_text, on_left=on_left or _pass_over)
        copy_with_edits(stream, name, output, setup.job.encoding, recoder.edit)
    return recoder.counts


def _pass_over(left: Left) -> None:
    """The counts say enough."""
