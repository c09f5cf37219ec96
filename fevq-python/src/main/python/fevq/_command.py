"""The `fevq` command: the Java one on the package's runtime, and netCDF files through xarray."""

import locale
import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

_HOME = Path(__file__).parent / "_java"
_NETCDF = (".nc", ".nc4", ".cdf", ".netcdf")


def _is_for_xarray(args: list[str]) -> bool:
    names = [arg.lower() for arg in args[1:]]
    if "--help" in args or "-h" in args or args[:1] not in (["compress"], ["decompress"]):
        return False
    if any(name.endswith(_NETCDF) for name in names):
        return "--dtype" not in args
    # Without a named output a Dataset goes back to netCDF, which only its file can tell.
    if args[0] == "compress" or any(arg.startswith(("-o", "--output", "--array")) for arg in args):
        return False
    from fevq._file import File

    for path in filter(os.path.isfile, args[1:]):
        try:
            with File(path) as file:
                return "xarray" in file.metadata
        except (ValueError, OSError):
            continue
    return False


def _run_java(args: list[str]) -> NoReturn:
    java = str(_HOME / "runtime" / "bin" / "java")
    command = [
        java,
        f"@{_HOME / 'lib' / 'jvm.options'}",
        *os.environ.get("FEVQ_JAVA_OPTS", "").split(),
        *("-jar", str(_HOME / "lib" / "fevq-cli.jar")),
        *args,
    ]
    if os.name == "nt":
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sys.exit(subprocess.call(command))
    environment = dict(os.environ)
    # Under the C locale, or one that is not installed, Java 17 cannot open a name with accents.
    try:
        plain = locale.setlocale(locale.LC_ALL, "") in ("C", "POSIX")
    except locale.Error:
        plain = True
    if plain:
        environment["LC_ALL"] = "C.UTF-8"
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execve(java, command, environment)


def main() -> NoReturn:
    args = sys.argv[1:]
    if not _is_for_xarray(args):
        _run_java(args)
    try:
        from fevq import _netcdf
    except ImportError:
        sys.exit("fevq: netCDF files need xarray and netCDF4; install this package's extra, xarray")
    sys.exit(_netcdf.main(args))
