"""Runs long calls so that Ctrl-C stops them and their progress shows."""

import queue
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Self, TypeAlias

from fevq._jvm import Java, Result, java, warn

Progress: TypeAlias = bool | Callable[[float], object] | None

_POLL_SECONDS = 0.1
_PATIENCE_SECONDS = 1.0
_BAR_WIDTH = 30


class Meter:
    """Passes progress on to a function, or draws a bar once the work has taken a second."""

    def __init__(self, task: str, progress: Progress) -> None:
        self._task = task
        self._listener = progress if callable(progress) else None
        interactive = "ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty())
        in_front = threading.current_thread() is threading.main_thread()
        self._draws = progress is True or (progress is None and in_front and bool(interactive))
        self._start = time.monotonic()
        self._drawn = ""

    @property
    def is_watched(self) -> bool:
        return self._draws or self._listener is not None

    def show(self, done: float) -> None:
        if self._listener is not None:
            self._listener(done)
        elif self._draws and time.monotonic() - self._start > _PATIENCE_SECONDS:
            self._drawn = f"{self._task} [{'=' * int(_BAR_WIDTH * done):{_BAR_WIDTH}}] {done:4.0%}"
            print("\r" + self._drawn, end="", file=sys.stderr, flush=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, fault: object, *details: object) -> None:
        if self._drawn:
            print("\r" + " " * len(self._drawn) + "\r", end="", file=sys.stderr, flush=True)
        if self._listener is not None and fault is None:
            self._listener(1.0)


def run(task: str, work: Callable[[Java], Result], progress: Progress = None) -> Result:
    """Calls the work with a Java `Watch`, and passes on the warnings that it left there.

    Only the main thread sees Ctrl-C, and not while it is in Java, so it waits for a helper.
    """
    watch = java("python.Watch")()
    with Meter(task, progress) as meter:
        if meter.is_watched or threading.current_thread() is threading.main_thread():
            result = _on_a_helper(lambda: work(watch), lambda: meter.show(float(watch.done())))
        else:
            result = work(watch)
    for message in watch.takeWarnings():
        warn(str(message))
    return result


def _on_a_helper(work: Callable[[], Result], poll: Callable[[], None]) -> Result:
    threads: queue.SimpleQueue[Java] = queue.SimpleQueue()
    results: list[Result] = []
    faults: list[BaseException] = []
    finished = threading.Event()

    def serve() -> None:
        thread = java("java.lang.Thread")
        try:
            thread.attachAsDaemon()
            threads.put(thread.currentThread())
            results.append(work())
        except BaseException as fault:
            faults.append(fault)
        finally:
            finished.set()
            thread.detach()

    threading.Thread(target=serve, name="fevq").start()
    try:
        while not finished.wait(_POLL_SECONDS):
            poll()
    except BaseException:
        _stop(threads.get(), finished)
        raise
    if faults:
        raise faults.pop()
    return results.pop()


def _stop(thread: Java, finished: threading.Event) -> None:
    """Waits even through more Ctrl-Cs, since Java may still be using the caller's arrays."""
    while not finished.is_set():
        try:
            thread.interrupt()
            finished.wait(_POLL_SECONDS)
        except KeyboardInterrupt:
            continue


def in_steps(task: str, total: int, step: int, progress: Progress) -> Iterator[slice]:
    """Cuts work into calls that are short enough for Ctrl-C to wait for."""
    with Meter(task, progress) as meter:
        for start in range(0, total, step):
            meter.show(start / total)
            yield slice(start, min(total, start + step))
