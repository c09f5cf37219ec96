"""Starts the Java runtime, and keeps its objects and exceptions from showing."""

import atexit
import errno
import functools
import gc
import os
import shlex
import sys
import threading
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, ParamSpec, TypeAlias, TypeVar

import jpype
import jpype.config

Java: TypeAlias = Any
PathLike: TypeAlias = str | os.PathLike[str]
Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")

HOME = Path(__file__).parent / "_java"

_OPTIONS = (
    # Signals stay Python's.
    "-Xrs",
    "-XX:-UsePerfData",
    "-Xlog:disable",
    # The arrays live outside the heap, so it starts small and gives memory back.
    "-XX:+UseSerialGC",
    "-Xms64m",
    "-Xmn32m",
    "-XX:MaxRAMPercentage=50",
    "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
    "--enable-native-access=ALL-UNNAMED",
    # Vector code is very slow until it is compiled, so its kernels are compiled early.
    "-XX:CompileCommand=quiet",
    "-XX:CompileCommand=CompileThresholdScaling,io.fevq.codec.kernel.Vector*::*,0.002",
    "-XX:CompileCommand=dontinline,io.fevq.codec.kernel.Vector*::*",
    "-XX:CompileCommand=BackgroundCompilation,io.fevq.codec.kernel.Vector*::*,false",
    "-XX:ProfileMaturityPercentage=0",
    # The first call's loops leave the interpreter sooner.
    "-XX:Tier3MinInvocationThreshold=1",
    "-XX:Tier3CompileThreshold=1000",
    "-XX:Tier3BackEdgeThreshold=4000",
)
_FILE_FAULTS = {
    "FileAlreadyExistsException": (
        errno.EEXIST,
        "it exists already; give force=True to replace it",
    ),
    "NoSuchFileException": (errno.ENOENT, "no such file"),
    "AccessDeniedException": (errno.EACCES, "permission denied"),
}
_BAD_INPUT = {
    "BadFileException",
    "FormatException",
    "IllegalArgumentException",
    "IndexOutOfBoundsException",
    "NoSuchElementException",
}


class FevqWarning(UserWarning):
    """Something that the budget could not keep, or that had to be assumed about the input."""


class _State:
    lock = threading.Lock()
    started = False
    forked = False
    loader: Java = None


def _after_fork() -> None:
    """The runtime's threads are gone, so nothing in this process may wait for it."""
    _State.forked = _State.lock.locked() or jpype.isJVMStarted()
    if _State.forked:
        jpype.config.onexit = False
        gc.callbacks[:] = [call for call in gc.callbacks if "jpype" not in str(call.__module__)]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def _stop_releasing() -> None:
    """Stops JPype's thread that frees Python's objects. It would abort a Python that is ending."""
    if not _State.forked and jpype.isJVMStarted():
        loader = jpype.JClass("java.lang.ClassLoader").getSystemClassLoader()
        queues = jpype.JClass("org.jpype.ref.JPypeReferenceQueue", loader=loader)
        queues.getInstance().stop()


def _start() -> None:
    jars = [str(jar) for jar in sorted((HOME / "lib").glob("*.jar"))]
    library = next(iter(sorted((HOME / "runtime").glob("*/server/*jvm.*"))), None)
    if library is None:
        raise OSError(f"{HOME}: the package lacks its runtime; install it with pip")
    if jpype.isJVMStarted():
        # Another package came first, so its runtime loads our jars, with or without vector code.
        urls = [jpype.JClass("java.io.File")(jar).toURI().toURL() for jar in jars]
        parent = jpype.JClass("java.lang.ClassLoader").getPlatformClassLoader()
        _State.loader = jpype.JClass("java.net.URLClassLoader")(urls, parent)
    else:
        options = (*_OPTIONS, *shlex.split(os.environ.get("FEVQ_JAVA_OPTS", "")))
        jpype.startJVM(*options, jvmpath=library, classpath=jars, interrupt=False)
        # Otherwise leaving Python would wait for the thread that started the runtime.
        jpype.config.destroy_jvm = False
        atexit.register(_stop_releasing)
    java("cli.common.VectorModule").load()


@functools.cache
def java(name: str) -> Java:
    """A class of the JDK by its full name, or one of fevq's by its name after `io.fevq`."""
    if name.startswith("java.") or _State.loader is None:
        return jpype.JClass(name if name.startswith("java.") else "io.fevq." + name)
    return jpype.JClass("io.fevq." + name, loader=_State.loader)


def _translated(fault: Java) -> Exception:
    kinds = {kind.__name__.rsplit(".", 1)[-1] for kind in type(fault).__mro__}
    if "UncheckedIOException" in kinds:
        return _translated(fault.getCause())
    if fault.getCause() is not None and type(fault.getCause()) is type(fault):
        return _translated(fault.getCause())
    message = " ".join(str(fault.getMessage()).split())
    for kind in kinds & _FILE_FAULTS.keys():
        return OSError(*_FILE_FAULTS[kind], str(fault.getFile()))
    if "OutOfMemoryError" in kinds:
        return MemoryError("out of memory; allow more, as in FEVQ_JAVA_OPTS=-Xmx16g")
    if kinds & _BAD_INPUT:
        return ValueError(message)
    if "ClosedChannelException" in kinds:
        return ValueError("the file is closed")
    if "IOException" in kinds:
        return OSError(message)
    return RuntimeError(f"this is a bug in fevq; please report it: {fault.toString()}")


def guarded(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Starts the runtime before a function, and turns its Java exceptions into Python's."""

    @functools.wraps(function)
    def wrapper(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Result:
        if _State.forked:
            raise RuntimeError(
                "fevq was in use before this process was forked, and its runtime does not survive "
                "that; start workers with multiprocessing's spawn or forkserver method"
            )
        if not _State.started:
            with _State.lock:
                if not _State.started:
                    _start()
                    _State.started = True
        try:
            return function(*args, **kwargs)
        except jpype.JException as fault:
            if os.environ.get("FEVQ_DEBUG"):
                raise
            error = _translated(fault)
        raise error

    return wrapper


def warn(message: str) -> None:
    """Warns at the first line outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == "fevq":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FevqWarning, stacklevel=level)


def path_of(path: PathLike) -> Java:
    """Java does not follow Python's working folder, so a path is made absolute first."""
    return java("java.io.File")(os.path.abspath(path)).toPath()


def constant(enum: str, name: str, keyword: str) -> Java:
    """The member of one of fevq's enumerations that a keyword's value names."""
    members = {str(member.name()).lower(): member for member in java(enum).values()}
    if str(name).lower() not in members:
        raise ValueError(f"{keyword} must be one of {', '.join(members)}, not {name!r}")
    return members[str(name).lower()]
