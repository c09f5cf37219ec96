"""Measures whole commands: a small file, 1 GiB beside zfp's command, and ten times the size.

Usage: command.py FEVQ SCRATCH_FOLDER. The folder needs 3 GB, and should be in memory.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

PLANE = (512, 512)
GIB_PLANES = 1024
ROUNDS = 3

Planes = Iterator[NDArray[np.float32]]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def once(command: list[str]) -> Cost:
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    return Cost(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6)


def fastest(program: str, arguments: str, rounds: int = ROUNDS) -> Cost:
    return min(once([program, *arguments.split()]) for _ in range(rounds))


def gaussian() -> Planes:
    random = np.random.default_rng(1)
    while True:
        yield random.standard_normal(PLANE, dtype=np.float32)


def uneven() -> Planes:
    """Planes of sixteen loudnesses, among which the bytes must be shared."""
    return (plane * 2 ** (index % 16 / 2) for index, plane in enumerate(gaussian()))


def smooth() -> Planes:
    """A random walk within each plane, which changes slowly from one to the next."""
    field = np.zeros(PLANE, np.float32)
    for plane in gaussian():
        field = np.float32(0.9) * field + plane.cumsum(0).cumsum(1)
        yield field


def write(source: Callable[[], Planes], planes: int) -> str:
    """A plane at a time, since a child's peak memory starts from this process's."""
    with Path("in.raw").open("wb") as file:
        for _, plane in zip(range(planes), source(), strict=False):
            plane.tofile(file)
    return f"compress in.raw --dtype f32 --shape {planes},{PLANE[0]},{PLANE[1]} -o c.fevq --force"


def both_ways(fevq: str, compress: str, rounds: int) -> tuple[Cost, Cost]:
    inward = fastest(fevq, compress, rounds)
    return inward, fastest(fevq, "decompress c.fevq -o out.raw --force", rounds)


def small_file(fevq: str) -> None:
    np.save("in.npy", next(gaussian())[:200, :384])
    ours = fastest(fevq, "compress in.npy --bits 4 -o c.fevq --force", 3 * ROUNDS).seconds
    bare = fastest("java", "-version", 3 * ROUNDS).seconds
    print(f"200 by 384 values: {ours:.2f} s, or {ours / bare:.1f} starts of a bare JVM")


def beside_zfp(fevq: str) -> None:
    if not shutil.which("zfp"):
        print("zfp is not installed")
        return
    ours = both_ways(fevq, write(gaussian, GIB_PLANES) + " --bits 4", ROUNDS)
    theirs = (
        fastest("zfp", f"-q -h -z c.zfp -f -3 {PLANE[1]} {PLANE[0]} {GIB_PLANES} -r 4 -i in.raw"),
        fastest("zfp", "-q -h -z c.zfp -o out.raw"),
    )
    for task, mine, other in zip(("compress", "decompress"), ours, theirs, strict=True):
        ratio = other.seconds / mine.seconds
        print(f"{task} 1 GiB: {mine.seconds:.2f} s, zfp {other.seconds:.2f}: {ratio:.2f} times")


def growth(fevq: str) -> None:
    print("\n| data | goal | MB | compress, s | its peak, MB | decompress, s | its peak, MB |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for source, goal in ((gaussian, "--bits 4"), (uneven, "--bits 4"), (smooth, "--max-error 1")):
        for planes in (100, 1000):
            costs = both_ways(fevq, f"{write(source, planes)} {goal}", 1)
            cells = " | ".join(f"{cost.seconds:.1f} | {cost.megabytes:.0f}" for cost in costs)
            size = Path("in.raw").stat().st_size / 1e6
            print(f"| {source.__name__} | `{goal}` | {size:,.0f} | {cells} |", flush=True)


def main(fevq: str, scratch: str) -> None:
    with tempfile.TemporaryDirectory(dir=Path(scratch).resolve()) as folder:
        os.chdir(folder)
        small_file(fevq)
        beside_zfp(fevq)
        growth(fevq)


if __name__ == "__main__":
    main(*sys.argv[1:])
