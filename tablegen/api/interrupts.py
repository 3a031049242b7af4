"""Keeps Ctrl-C out of the short steps that must not be cut in half."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Holds back Ctrl-C and a request to terminate until the block has ended."""
    received: list[int] = []
    # Only the main thread is ever interrupted, and a handler that an embedding program has set cannot be put back.
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    earlier = {number: handler for number in numbers if (handler := signal.getsignal(number)) is not None}
    try:
        for number in earlier:
            signal.signal(number, lambda number, _: received.append(number))
        yield
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])


@contextmanager
def shielding_new_processes() -> Iterator[None]:
    """Makes a process started in the block ignore Ctrl-C, even before any code of ours runs in it."""
    with uninterrupted(), ExitStack() as afterwards:
        if sys.platform == "win32":
            import ctypes

            ignore_ctrl_c = ctypes.windll.kernel32.SetConsoleCtrlHandler
            ignore_ctrl_c(None, True)
            afterwards.callback(ignore_ctrl_c, None, False)
        else:
            import multiprocessing

            if multiprocessing.get_start_method() != "fork":
                from multiprocessing import resource_tracker

                resource_tracker.ensure_running()  # its first start would lift the block
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            afterwards.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        yield
