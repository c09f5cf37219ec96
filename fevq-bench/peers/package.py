"""Measures the Python package: its start, its speed and memory, and a grid through Zarr.

Usage: package.py GRID.npy WHEEL CLASSES. Those have LibraryCalls, the Java side of the race.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pysz
import zarr
import zarr.codecs.numcodecs
from zarr.abc.codec import ArrayBytesCodec

import fevq
import fevq.zarr

SHAPE = (65_536, 384)
ROUNDS = 8
CHUNK_EDGE = {2: 270, 3: 64}
BOUND_OF_RANGE = 1e-3


def fastest(work: Callable[[], object], rounds: int = ROUNDS) -> float:
    seconds = []
    for _ in range(rounds):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def start() -> None:
    program = (
        "import time; start = time.perf_counter(); import fevq, numpy; "
        "fevq.decompress(fevq.compress(numpy.sin(numpy.arange(1000.0)), bits=4)); "
        "print(time.perf_counter() - start)"
    )
    seconds = [float(subprocess.check_output([sys.executable, "-c", program])) for _ in range(5)]
    print(f"From import to a first result: {np.median(seconds):.2f} s")


def speed(classes: str, folder: Path) -> None:
    """Both sides measure the error while they compress, and decode into a new array."""
    values = np.random.default_rng(1).standard_normal(SHAPE, dtype=np.float32)
    data = fevq.compress(values, bits=4, threads=1)
    fevq.decompress(data, threads=1)
    peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    beyond = peak - 2 * values.nbytes - len(data)
    print(f"Peak memory: {peak / 1e6:.0f} MB, {beyond / 1e6:.0f} beyond the input and the outputs")
    values.tofile(folder / "values")
    java = Path(os.environ.get("JAVA_HOME", "/usr"), "bin", "java")
    jars = Path(fevq.__file__).parent / "_java" / "lib" / "*"
    command = [java, "--add-modules=jdk.incubator.vector", "-cp", f"{classes}:{jars}"]
    command += ["io.fevq.bench.python.LibraryCalls", folder / "values"]
    theirs = subprocess.check_output(list(map(str, command)), stderr=subprocess.DEVNULL).split()
    ours = {
        "compress": fastest(partial(fevq.compress, values, bits=4, threads=1)),
        "decompress": fastest(partial(fevq.decompress, data, threads=1)),
    }
    for (task, seconds), other in zip(ours.items(), map(float, theirs), strict=True):
        print(f"{task}: {seconds:.3f} s, and {other:.3f} s in Java: {other / seconds:.0%}")


class Sz3(ArrayBytesCodec):
    """SZ3's makers have no Zarr codec."""

    is_fixed_size = False

    def __init__(self, bound: float) -> None:
        self.bound = bound

    def to_dict(self) -> dict[str, Any]:
        return {"name": "sz3"}

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: Any) -> int:
        raise NotImplementedError

    async def _encode_single(self, chunk_data: Any, chunk_spec: Any) -> Any:
        config = pysz.szConfig()
        config.errorBoundMode, config.absErrorBound = pysz.szErrorBoundMode.ABS, self.bound
        coded = pysz.sz.compress(np.array(chunk_data.as_numpy_array(), order="C"), config)[0]
        return chunk_spec.prototype.buffer.from_bytes(coded.tobytes())

    async def _decode_single(self, chunk_data: Any, chunk_spec: Any) -> Any:
        coded = chunk_data.as_numpy_array().copy()
        values = pysz.sz.decompress(coded, np.float32, chunk_spec.shape)[0]
        return chunk_spec.prototype.nd_buffer.from_numpy_array(values)


def through_zarr(grid: Any) -> None:
    bound = BOUND_OF_RANGE * float(np.ptp(grid))
    # The fewest bits of a mantissa that hold the bound for the largest value.
    kept = int(np.floor(np.log2(abs(grid).max())) - np.floor(np.log2(bound))) - 1
    codecs: dict[str, dict[str, Any]] = {
        "fevq": {"serializer": fevq.zarr.Fevq(max_error=bound)},
        "fevq, `rewritable=False`": {
            "serializer": fevq.zarr.Fevq(max_error=bound, rewritable=False)
        },
        "SZ3": {"serializer": Sz3(bound)},
        "zfp": {"serializer": zarr.codecs.numcodecs.ZFPY(mode=4, tolerance=bound)},
        "bit rounding and Blosc (zstd, bit shuffle)": {
            "filters": [zarr.codecs.numcodecs.BitRound(keepbits=kept)],
            "compressors": zarr.codecs.BloscCodec(cname="zstd", shuffle="bitshuffle"),
        },
    }
    chunks = (CHUNK_EDGE[grid.ndim],) * grid.ndim
    print(f"\n{grid.shape} in chunks of {chunks}, within {bound:.4g}\n")
    print("| codec | bytes | largest error | write, ms | read, ms |\n|---|--:|--:|--:|--:|")
    for name, options in codecs.items():
        store: dict[str, Any] = {}
        settings: dict[str, Any] = {"compressors": None, **options}
        array = zarr.create_array(store, shape=grid.shape, dtype="f4", chunks=chunks, **settings)
        write = fastest(partial(array.__setitem__, ..., grid), 2 * ROUNDS)
        read = fastest(partial(array.__getitem__, ...), 2 * ROUNDS)
        size, error = sum(map(len, store.values())), abs(array[...] - grid).max()
        print(f"| {name} | {size:,} | {error:.3g} | {1e3 * write:.0f} | {1e3 * read:.0f} |")


def main(grid: str, wheel: str, classes: str) -> None:
    warnings.filterwarnings("ignore", "Numcodecs codecs are not in the Zarr")
    print(f"The wheel: {Path(wheel).stat().st_size / 1e6:.1f} MB")
    start()
    with tempfile.TemporaryDirectory() as folder:
        speed(classes, Path(folder))
    through_zarr(np.load(grid).astype(np.float32))


if __name__ == "__main__":
    main(*sys.argv[1:])
