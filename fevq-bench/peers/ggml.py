"""ggml's block types, from the native library in java-llama.cpp's jar."""

import ctypes
import platform
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

# The values of ggml's type enumeration.
TYPES = {"Q2_K": 10, "Q3_K": 11, "Q4_K": 12, "Q5_K": 13, "Q6_K": 14, "IQ3_S": 21, "IQ4_XS": 23}
BLOCK = 256
PARTS = 8


class _InitParams(ctypes.Structure):
    _fields_ = (("size", ctypes.c_size_t), ("buffer", ctypes.c_void_p), ("no_alloc", ctypes.c_bool))


class Ggml:
    def __init__(self, jar: Path) -> None:
        member = f"de/kherud/llama/Linux/{platform.machine()}/libjllama.so"
        with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(jar) as archive:
            self.library = ctypes.CDLL(archive.extract(member, folder))
        # Without this call the half-float table is empty and everything decodes to zero.
        self.library.ggml_init(_InitParams(1024, None, False))
        self.library.ggml_quantize_chunk.restype = ctypes.c_size_t

    def through(self, kind: str, weights: Floats, importance: Floats | None) -> tuple[Floats, int]:
        """Returns a matrix as it decodes, and its bytes.

        A row must be a multiple of 256 long. Where llama.cpp would fall back on a larger type,
        rows are joined here until they are.
        """
        joined = BLOCK // np.gcd(BLOCK, weights.shape[1])
        rows = np.ascontiguousarray(weights).reshape(-1, joined * weights.shape[1])
        weighted = None if importance is None else np.tile(importance, joined).astype(np.float32)
        self.library.ggml_quantize_init(TYPES[kind])
        with ThreadPoolExecutor() as pool:
            parts = np.array_split(rows, min(PARTS, len(rows)))
            done = list(pool.map(lambda part: self._rows(kind, part, weighted), parts))
        decoded = np.concatenate([values for values, _ in done])
        return decoded.reshape(weights.shape), sum(size for _, size in done)

    def _rows(self, kind: str, rows: Floats, importance: Floats | None) -> tuple[Floats, int]:
        coded, decoded = np.empty(rows.size, np.uint8), np.empty_like(rows)
        size = self.library.ggml_quantize_chunk(
            TYPES[kind],
            rows.ctypes,
            coded.ctypes,
            *map(ctypes.c_int64, (0, *rows.shape)),
            None if importance is None else importance.ctypes,
        )
        decode = getattr(self.library, "dequantize_row_" + kind.lower().replace("_k", "_K"))
        decode(coded.ctypes, decoded.ctypes, ctypes.c_int64(rows.size))
        return decoded, size
