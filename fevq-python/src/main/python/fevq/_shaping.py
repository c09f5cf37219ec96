"""Sphere-shaped constellations: mapping bits to symbols, and deciding received blocks."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fevq._arrays import bytes_of, java_array, java_bytes
from fevq._jvm import guarded, java
from fevq._solvers import Method, solver_of
from fevq._work import Progress, in_steps, run

# A multiple of eight, so that a step is whole bytes.
_STEP_BLOCKS = 512


class Constellation:
    """The blocks of signed amplitudes 1, 3, ..., ask - 1 within an energy bound. Picklable.

    Args:
        ask: The number of signed amplitudes.
        length: The symbols in a block.
        max_energy: The bound, which is inclusive.
        bits: In its place, the bits that a block's amplitudes are to carry.
        gains: An amplitude gain for each position.
    """

    @guarded
    def __init__(
        self,
        ask: int,
        length: int,
        *,
        max_energy: float | None = None,
        bits: int | None = None,
        gains: ArrayLike | None = None,
    ) -> None:
        if (max_energy is None) == (bits is None):
            raise ValueError("give one of max_energy and bits")
        if gains is not None and np.shape(gains) != (length,):
            raise ValueError(f"there must be {length} gains, not {np.shape(gains)}")
        kind: Any = type(self)
        self._remake = partial(kind, ask, length, max_energy=max_energy, bits=bits, gains=gains)
        positions = int(length) if gains is None else java_array(gains, np.float64)
        sets = java("shaping.Constellation")
        if bits is None:
            self._java = sets.ofEnergy(int(ask), positions, float(max_energy or 0))
        else:
            self._java = sets.ofBits(int(ask), positions, int(bits))
        self.ask, self.length = int(ask), int(length)
        self.count = int(str(self._java.count().toString(16)), 16)
        """The number of amplitude sequences in the set."""
        self.bits = int(self._java.bits())
        self.block_bits = int(self._java.blockBits())
        """The bits of a block: those of its amplitudes, and one for each sign."""
        self.max_energy = float(self._java.maxEnergy())

    @property
    @guarded
    def average_energy(self) -> float:
        """The transmit energy of a symbol, over the sequences in use."""
        return float(self._java.averageEnergy())

    @property
    @guarded
    def shaping_gain_db(self) -> float:
        """The energy saved against uniform signalling at the same rate."""
        return float(self._java.shapingGainDb())

    @guarded
    def sequence(self, index: int) -> NDArray[np.int32]:
        """Returns the amplitudes that have an index."""
        number = java("java.math.BigInteger")(f"{operator.index(index):x}", 16)
        return np.array(self._java.amplitudes(number))

    @guarded
    def index(self, amplitudes: ArrayLike) -> int:
        """Returns the index of a sequence of amplitudes."""
        return int(
            str(self._java.index(java_array(self._whole(amplitudes), np.int32)).toString(16)), 16
        )

    def _blocks(self, symbols: ArrayLike) -> NDArray[Any]:
        """Complex values are pairs of symbols, as in square QAM."""
        array = np.asarray(symbols)
        array = (
            np.ascontiguousarray(array, complex).view(float) if array.dtype.kind == "c" else array
        )
        if array.ndim == 0 or array.shape[-1] != self.length:
            raise ValueError(f"a block has {self.length} symbols, and the shape is {array.shape}")
        return array

    def _whole(self, symbols: ArrayLike) -> NDArray[Any]:
        array = self._blocks(symbols)
        if not (np.rint(array) == array).all():
            raise ValueError("symbols are whole numbers; decide received values with nearest")
        return array

    @guarded
    def map(self, bits: ArrayLike) -> NDArray[np.int32]:
        """Turns zeros and ones, `block_bits` for each block, into one row of symbols a block."""
        flat = np.asarray(bits).reshape(-1)
        if flat.size % self.block_bits or not np.isin(flat, (0, 1)).all():
            raise ValueError(f"the bits must be zeros and ones, in blocks of {self.block_bits}")
        blocks = flat.astype(np.uint8).reshape(-1, self.block_bits)
        symbols = np.empty((len(blocks), self.length), np.int32)
        for part in in_steps("map", len(blocks), _STEP_BLOCKS, False):
            packed = java_bytes(np.packbits(blocks[part]))
            symbols[part].flat[:] = np.array(
                java("python.Batches").map(self._java, packed, len(blocks[part]))
            )
        return symbols

    @guarded
    def demap(self, symbols: ArrayLike) -> NDArray[np.uint8]:
        """Undoes `map`, into one row of bits a block."""
        blocks = self._whole(symbols).reshape(-1, self.length)
        bits = np.empty((len(blocks), self.block_bits), np.uint8)
        for part in in_steps("demap", len(blocks), _STEP_BLOCKS, False):
            packed = java("python.Batches").demap(self._java, java_array(blocks[part], np.int32))
            bits[part].flat[:] = np.unpackbits(
                np.array(packed).view(np.uint8), count=bits[part].size
            )
        return bits

    @guarded
    def nearest(
        self, received: ArrayLike, *, method: Method = "exact", progress: Progress = None
    ) -> NDArray[np.int32]:
        """Returns the symbols within the bound that are nearest each block along the last axis."""
        array, solver = self._blocks(received), solver_of(method)
        blocks = array.reshape(-1, self.length)
        symbols = np.empty(blocks.shape, np.int32)
        for part in in_steps("nearest", len(blocks), _STEP_BLOCKS, progress):
            values = java_array(blocks[part], np.float64)
            symbols[part].flat[:] = np.array(
                java("python.Batches").nearest(self._java, values, solver)
            )
        return symbols.reshape(array.shape)

    @guarded
    def encode(self, message: bytes) -> NDArray[np.int32]:
        """Frames a message with its checksum and maps it, as `fevq shape encode` does."""
        trailer = np.array(java("python.Batches").trailer(java_bytes(message))).tobytes()
        bits = np.unpackbits(np.frombuffer(bytes(message) + trailer, np.uint8))
        return self.map(np.pad(bits, (0, -bits.size % self.block_bits)))

    @guarded
    def decode(self, received: ArrayLike, *, method: Method = "exact") -> bytes:
        """Returns the message in received blocks, or raises ValueError if errors remain."""
        bits = self.demap(self.nearest(received, method=method)).reshape(-1)
        out = java("python.Collected")()
        frame = java("shaping.Frame$Opener")(out, self.block_bits)
        frame.add(java_bytes(np.packbits(bits)), bits.size // 8)
        if not frame.finish():
            raise ValueError("the checksum is wrong, because of noise or another constellation")
        return bytes_of(out)

    @guarded
    def simulate(
        self, snr_db: float, blocks: int = 10_000, *, method: Method = "exact", seed: int = 1
    ) -> dict[str, dict[str, float]]:
        """Sends random blocks through Gaussian noise, and returns each receiver's error rates."""
        solver = solver_of(method)
        found = run(
            "simulate", lambda w: self._java.simulate(float(snr_db), blocks, seed, solver), False
        )
        return {
            str(link.name()).lower(): {
                "symbol_error_rate": float(found.symbolErrors(link).value()),
                "block_error_rate": float(found.blockErrors(link).value()),
            }
            for link in java("shaping.Simulation$Link").values()
        }

    def __reduce__(self) -> tuple[Callable[[], "Constellation"], tuple[()]]:
        return self._remake, ()

    def __repr__(self) -> str:
        return f"<fevq.Constellation {self.ask}-ASK, length {self.length}, {self.bits} bits>"
