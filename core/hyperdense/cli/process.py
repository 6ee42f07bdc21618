"""The process around the command line: its streams and its signals. It imports little."""

import gc
import io
import os
import signal
import sys


class Terminated(BaseException):
    """Unlike Ctrl-C it asks for no answer, but it passes through all that clears up."""


def main() -> None:
    # Start-up is mostly imports, whose objects the collector need not walk, now or at exit.
    gc.set_threshold(1_000_000)
    try:
        _mend_streams()
        for number in (getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP")):
            if number and signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, _terminate)
        from hyperdense.cli.main import run

        run()
    except KeyboardInterrupt:
        sys.exit(130)
    except Terminated as stop:
        sys.exit(128 + stop.args[0])
    finally:
        gc.freeze()
        # Python's own ending has no handler around it.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)


def _terminate(number: int, frame: object) -> None:
    """A second signal ends the process at once."""
    signal.signal(number, signal.SIG_DFL)
    raise Terminated(number)


def _mend_streams() -> None:
    """The next file to be opened would take the place of a closed one, and get its output.

    A closed standard output stays one that cannot be written. An unbuffered one gets a buffer, as
    Python would otherwise not notice that a write was cut short.
    """
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        if getattr(sys, name) is None:
            os.dup2(os.open(os.devnull, os.O_RDONLY if number < 2 else os.O_WRONLY), number)
            setattr(sys, name, open(number, "w" if number else "r", closefd=False))  # noqa: SIM115
    if isinstance(raw := sys.stdout.buffer, io.RawIOBase):
        encoding, errors = sys.stdout.encoding, sys.stdout.errors
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(raw), encoding, errors, line_buffering=True)
