"""When something goes wrong, a command ends with one line and an exit code, and no traceback."""

import os
import signal
import sys
import threading
from typing import Any

import click

from marc2zh.errors import Marc2zhError
from marc2zh.text import printable

_UNUSABLE, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


def say(line: str) -> None:
    click.echo(printable(line), err=True)


def _drop_output() -> None:
    """Without this, Python complains at exit that it cannot flush."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):
                # Windows gives a pipe its legacy code page, which would lose most scripts.
                stream.reconfigure(errors="replace", encoding=None if stream.isatty() else "utf-8")
        if threading.current_thread() is threading.main_thread():
            # Unwinding removes the partial output and stops the workers.
            for name in ("SIGTERM", "SIGHUP"):
                if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
                    signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            _drop_output()
            code = _PIPE_CLOSED
        except KeyboardInterrupt:
            say("marc2zh: interrupted")
            code = _INTERRUPTED
        except Marc2zhError as error:
            say(f"marc2zh: {error}")
            code = _UNUSABLE
        except OSError as error:
            say(f"marc2zh: {error.filename or 'the output'}: {error.strerror or error}")
            if error.filename is None:
                _drop_output()
            code = _UNUSABLE
        except (click.ClickException, click.exceptions.Exit, click.Abort):
            raise
        except Exception as error:
            say(f"marc2zh: stopped by a fault of its own ({type(error).__name__}: {error}); please report it")
            code = _UNUSABLE
        ctx.exit(code)
