"""The command `marc2zh workbench`."""

import logging
import os
import socket
import webbrowser
from contextlib import ExitStack
from pathlib import Path

import click

from marc2zh.cli.failures import say
from marc2zh.cli.options import institution_option, profile_option
from marc2zh.errors import UsageError
from marc2zh.readers.inputs import check_paths, input_files
from marc2zh.tables.compiled import Tables

_HOST = "127.0.0.1"


@click.command()
@click.argument("inputs", metavar="[INPUT...]", nargs=-1)
@click.option("--port", metavar="N", type=click.IntRange(0, 65535), default=0, help="[default: any that is free]")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option("--workspace", metavar="DIR", help="Where exports and edits are kept.  [default: among your settings]")
@profile_option
@institution_option
def workbench(
    inputs: tuple[str, ...],
    port: int,
    no_browser: bool,
    workspace: str | None,
    profiles: tuple[str, ...],
    institution: str | None,
) -> None:
    """Open a browser in which to check and mend records. The input is never changed."""
    # Imported here, so that convert starts without them.
    from werkzeug.serving import make_server

    from marc2zh.workbench.app import create_app
    from marc2zh.workbench.index import check_is_marc
    from marc2zh.workbench.workspace import Workspace

    Tables.load(profiles)
    check_paths(inputs)
    kept, path = Workspace(Path(workspace or Path(click.get_app_dir("marc2zh"), "workbench"))), ""
    if inputs:
        with ExitStack() as files:
            export = kept.add(
                ((each.name, files.enter_context(open(each, "rb"))) for each in input_files(inputs)), check_is_marc
            )
        export.choose(export.about.profile, institution or export.about.institution)
        path = f"exports/{export.id}"
    try:
        listener = socket.create_server((_HOST, port))
    except OSError as error:
        raise UsageError(f"port {port}: {os.strerror(error.errno or 0)}; give another with --port") from None
    with listener:
        port = listener.getsockname()[1]
        server = make_server(_HOST, port, create_app(kept, port, profiles), threaded=True, fd=listener.fileno())
        logging.getLogger("werkzeug").setLevel(logging.WARNING)
        say(f"The workbench is at {(address := f'http://{_HOST}:{port}/{path}')}")
        say(f"Edits are kept in {kept.folder}. Ctrl+C stops it.")
        if not no_browser:
            webbrowser.open(address)
        server.serve_forever()
