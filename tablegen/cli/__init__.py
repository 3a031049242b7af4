"""The command line as a process. This module imports next to nothing, so that it takes charge of Ctrl-C at once."""

import atexit
import gc
import os
import signal
import sys

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_AFTER_FINALIZER = 0.05  # seconds, by which it has most likely ended


def main() -> None:
    """Runs the command that sys.argv gives."""
    received: list[int] = []

    def stop(number: int, _frame: object) -> None:
        received.append(number)
        sys.unraisablehook = _interrupt_again
        raise KeyboardInterrupt  # rather than exit at once, so that staged files and workers are removed

    handled = [number for number in _STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    try:
        try:
            for number in handled:
                signal.signal(number, stop)
            _set_up_and_run()
        finally:
            for number in handled:
                signal.signal(number, signal.SIG_DFL)  # nothing is left to clean up
    except BaseException:
        # A library may have turned the interruption into an error of its own, as NumPy does while it is imported.
        if not received:
            raise
        sys.exit(128 + received[0])


def _interrupt_again(lost: "sys.UnraisableHookArgs") -> None:
    """Repeats an interruption that arose in a finalizer, where Python would print it and go on."""
    if lost.exc_type is KeyboardInterrupt:
        from _thread import interrupt_main
        from threading import Timer

        Timer(_AFTER_FINALIZER, interrupt_main).start()


def _set_up_and_run() -> None:
    # A run is short and its records stay alive throughout, so looking for garbage only costs time.
    gc.disable()
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here is linear algebra
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "true")  # it would search every installed package for them

    from tablegen.cli.app import run
    from tablegen.cli.streams import set_up_streams

    set_up_streams()
    run()
