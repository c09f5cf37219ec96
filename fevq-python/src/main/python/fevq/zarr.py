"""A Zarr 3 codec. Readers find it by its entry point, and need not import it.

zarr.create_array(..., serializer=fevq.zarr.Fevq(max_error=0.05), compressors=None)
"""

import asyncio
import math
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Literal, Self, cast

import numpy as np
from zarr.abc.codec import ArrayBytesCodec
from zarr.core.array_spec import ArraySpec
from zarr.core.buffer import Buffer, NDBuffer
from zarr.core.common import JSON

from fevq import _lattice
from fevq._arrays import AnyArray
from fevq._compress import compress
from fevq._file import decompress
from fevq._options import Options

__all__ = ["Fevq"]


@dataclass(frozen=True, kw_only=True)
class Fevq(ArrayBytesCodec):
    """Compresses each chunk by itself, with these of `fevq.Options`. A size is that of a chunk.

    Writing part of a chunk decodes it and compresses it again. `max_error` on its own survives
    that any number of times, because values are rounded to one fixed lattice. With
    `rewritable=False` chunks are smaller, and the bound holds only for chunks that are written
    once. Under every other goal each rewrite adds its error.
    """

    is_fixed_size = False

    bits: float | None = None
    size: int | str | None = None
    snr: float | None = None
    max_error: float | None = None
    max_relative_error: float | None = None
    effort: Literal["fast", "default", "best"] = "default"
    transform: Literal["auto", "rotate", "none", "pca", "dct", "wavelet"] = "auto"
    relative: int | None = None
    missing: float | None = None
    rewritable: bool = field(default=True)

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            if isinstance(value, np.generic):
                object.__setattr__(self, name, value.item())
        if all(goal is None for goal in (*self._budgets, self.max_error)):
            raise ValueError("give bits, size, snr, max_error or max_relative_error")

    @property
    def _budgets(self) -> tuple[object, ...]:
        return self.bits, self.size, self.snr, self.max_relative_error

    @classmethod
    def from_dict(cls, data: dict[str, JSON]) -> Self:
        """Reads the codec's entry in an array's metadata."""
        return cls(**cast(dict[str, Any], data.get("configuration", {})))

    def to_dict(self) -> dict[str, JSON]:
        """Returns that entry, with only what differs from the defaults."""
        changed = [each.name for each in fields(self) if getattr(self, each.name) != each.default]
        return {"name": "fevq", "configuration": {name: getattr(self, name) for name in changed}}

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        """The size is not known beforehand."""
        raise NotImplementedError

    def _encode(self, values: AnyArray, fill: object) -> bytes:
        options = asdict(self)
        # Zarr codes several chunks at once, and the fill value stands beyond an array's edge.
        options["threads"] = 1
        if self.missing is None and values.dtype.kind in "fiu" and math.isfinite(cast(float, fill)):
            options["missing"] = float(cast(float, fill))
        lone_bound = self.max_error and all(goal is None for goal in self._budgets)
        if options.pop("rewritable") and lone_bound and values.dtype.kind in "fiuc":
            parts = _lattice.split(values, float(self.max_error or 0), options["missing"])
            return compress(parts, max_error=0, effort=self.effort, threads=1)
        return compress(values, **cast(Options, options))

    def _decode(self, data: AnyArray, spec: ArraySpec) -> AnyArray:
        stored = decompress(data.data, threads=1)
        dtype = spec.dtype.to_native_dtype()
        values: AnyArray = _lattice.joined(stored, dtype) if isinstance(stored, dict) else stored
        if values.size != math.prod(spec.shape):
            raise ValueError(f"a chunk holds {values.shape} values where {spec.shape} belong")
        return values.astype(dtype, copy=False).reshape(spec.shape)

    async def _encode_single(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> Buffer | None:
        values = np.asarray(chunk_data.as_numpy_array(), order="C")
        # An axis of one would only hide the chunk's true rank.
        values = values.squeeze() if self.relative is None else values
        data = await asyncio.to_thread(self._encode, values, chunk_spec.fill_value)
        return chunk_spec.prototype.buffer.from_bytes(data)

    async def _decode_single(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> NDBuffer:
        values = await asyncio.to_thread(self._decode, chunk_data.as_numpy_array(), chunk_spec)
        return chunk_spec.prototype.nd_buffer.from_numpy_array(values)
