"""Builds the jars and a small Java runtime, and puts both into the wheel.

With FEVQ_JARS_BUILT=1 it takes the jars that Maven has just built.
"""

import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The charts need java.desktop, JPype needs java.sql and jdk.zipfs, and tables need jdk.charsets.
MODULES = (
    "java.base,java.desktop,java.logging,java.sql,"
    "jdk.charsets,jdk.incubator.vector,jdk.unsupported,jdk.zipfs"
)


def tool(name: str) -> str:
    home = os.environ.get("JAVA_HOME")
    found = (home and shutil.which(name, path=Path(home, "bin"))) or shutil.which(name)
    if not found:
        raise SystemExit(
            f"fevq: building needs a JDK (17 or later) and Maven, and {name} was not found. "
            "On Debian, install openjdk-17-jdk and maven. A built wheel needs neither."
        )
    return found


def run(*command: str | Path, folder: Path) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        said = (done.stdout + done.stderr)[-4000:]
        raise SystemExit(f"{said}\nfevq: {Path(command[0]).name} failed while building; see above")


def build(root: Path, version: str) -> Path:
    jlink = tool("jlink")
    archive = root / "fevq-cli" / "target" / f"fevq-{version}"
    if not os.environ.get("FEVQ_JARS_BUILT"):
        shutil.rmtree(archive, ignore_errors=True)
        flags = ("--batch-mode", "-Dquick", "-Dmaven.test.skip", "-pl", "fevq-python", "-am")
        run(tool("mvn"), *flags, "package", folder=root)
    home = root / "target" / "python-java"
    shutil.rmtree(home, ignore_errors=True)
    shutil.copytree(archive / f"fevq-{version}" / "lib", home / "lib")
    shutil.copy(root / "fevq-python" / "target" / f"fevq-python-{version}.jar", home / "lib")
    trim = ("--strip-java-debug-attributes", "--no-header-files", "--no-man-pages")
    run(jlink, "--add-modules", MODULES, *trim, "--output", home / "runtime", folder=root)
    # An archive of the JDK's classes halves the time that the runtime takes to start.
    run(home / "runtime" / "bin" / "java", "-Xshare:dump", folder=root)
    return home


class JavaHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        home = build(root, self.metadata.version)
        build_data["pure_python"] = False
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"py3-none-{platform}"
        if version == "editable":
            target = root / "fevq-python" / "src" / "main" / "python" / "fevq" / "_java"
            shutil.rmtree(target, ignore_errors=True)
            shutil.copytree(home, target)
        else:
            build_data["force_include"][str(home)] = "fevq/_java"
