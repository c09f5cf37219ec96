"""Runs SPERR or SZ3, from their makers' Python packages, for the benchmarks.

Usage: peers.py sperr-rate|sperr-bound|sz3 AMOUNT FILE LENGTH...

FILE holds little-endian floats. Each line of input is a request, and gets one line back:
`encode` answers the bytes, `decode` decodes in memory, and `save` writes the result over FILE.
"""

import sys
from typing import Protocol

import h5py
import hdf5plugin
import numpy as np
import pysz
from numpy.typing import NDArray

Floats = NDArray[np.float32]


class Peer(Protocol):
    def encode(self) -> int: ...

    def decode(self) -> Floats: ...


class Sperr:
    """The HDF5 filter on one chunk, in memory and with no cache. Only the chunk is counted."""

    def __init__(self, values: Floats, **goal: float) -> None:
        self.values = values
        self.file = h5py.File("grid", "w", driver="core", backing_store=False, rdcc_nbytes=0)
        self.dataset = self.file.create_dataset(
            "grid",
            values.shape,
            values.dtype,
            chunks=values.shape,
            compression=hdf5plugin.Sperr(swap=True, **goal),
        )

    def encode(self) -> int:
        self.dataset[...] = self.values
        return int(self.dataset.id.get_storage_size())

    def decode(self) -> Floats:
        return np.asarray(self.dataset[...])


class Sz3:
    def __init__(self, values: Floats, bound: float) -> None:
        self.values = values
        self.bound = bound
        self.coded = np.empty(0, np.uint8)

    def encode(self) -> int:
        config = pysz.szConfig()
        config.errorBoundMode = pysz.szErrorBoundMode.ABS
        config.absErrorBound = self.bound
        self.coded, _ = pysz.sz.compress(self.values, config)
        return len(self.coded)

    def decode(self) -> Floats:
        return np.asarray(pysz.sz.decompress(self.coded, np.float32, self.values.shape)[0])


def peer_of(name: str, amount: float, values: Floats) -> Peer:
    if name == "sz3":
        return Sz3(values, amount)
    return Sperr(values, rate=amount) if name == "sperr-rate" else Sperr(values, absolute=amount)


def main(name: str, amount: str, path: str, *shape: str) -> None:
    values = np.fromfile(path, "<f4").reshape([int(length) for length in shape])
    peer = peer_of(name, float(amount), values)
    for request in map(str.strip, sys.stdin):
        if request == "encode":
            print(peer.encode(), flush=True)
            continue
        decoded = peer.decode()
        if request == "save":
            decoded.tofile(path)
        print(decoded.size, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
