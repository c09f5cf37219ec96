"""Fixed-length codes for vectors, and search straight from them."""

from functools import partial
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fevq._arrays import Sources, java_array, java_bytes
from fevq._jvm import Java, constant, guarded, java, warn
from fevq._saved import Saved
from fevq._work import Progress, in_steps, run

if TYPE_CHECKING:
    from fevq._file import Array, File

Effort = Literal["fast", "default", "best"]

# About a tenth of a second of coding.
_STEP_VALUES = 1 << 19
_STEP_QUERIES = 1024


class VectorModel(Saved):
    """Codes vectors of one width into a fixed number of bytes each. Thread-safe and picklable.

    A code depends on the model and its vector alone. Make one with `train`, `untrained` or `load`.
    """

    _CLASS = "codec.VectorModel"

    def __init__(self, model: Java) -> None:
        super().__init__(model)
        self.width = int(model.width())
        self.bytes_per_vector = int(model.bytesPerVector())
        self.directions = int(model.directions())
        """How many principal directions were learned."""
        self.training_snr_db = float(model.trainingSnrDb().orElse(0)) or None

    @classmethod
    @guarded
    def train(cls, rows: ArrayLike, bits: float, *, effort: Effort = "default") -> Self:
        """Learns from some vectors, one a row. About thirty times the width is plenty."""
        sources, level = Sources(), constant("codec.Effort", effort, "effort")
        vectors = sources.array(rows)
        model = cls(
            run("train", lambda w: java(cls._CLASS).train(vectors, float(bits), level), False)
        )
        if (count := int(vectors.info().rows())) < 4 * model.width:
            warn(
                f"{count} vectors are too few for a full model; {30 * model.width} would be plenty"
            )
        return model

    @classmethod
    @guarded
    def untrained(cls, width: int, bits: float, *, effort: Effort = "default") -> Self:
        """Returns the model that needs no data: a plain rotation."""
        level = constant("codec.Effort", effort, "effort")
        return cls(java(cls._CLASS).untrained(int(width), float(bits), level))

    def _rows(self, values: ArrayLike, width: int, what: str) -> NDArray[Any]:
        array = np.asarray(values)
        if array.ndim == 0 or array.shape[-1] != width or array.dtype.kind in "cOUSM":
            raise ValueError(
                f"{what} must have {width} real values each, not {array.dtype}{list(array.shape)}"
            )
        return array

    def _codes(self, codes: ArrayLike) -> NDArray[np.uint8]:
        array = self._rows(codes, self.bytes_per_vector, "codes")
        if array.dtype not in (np.uint8, np.int8):
            raise ValueError(f"codes are uint8, not {array.dtype}")
        return array.view(np.uint8)

    def _finite(self, rows: NDArray[Any], first: int, what: str) -> NDArray[np.float32]:
        with np.errstate(over="ignore"):
            floats = np.asarray(rows, np.float32)
        for row, column in np.argwhere(~np.isfinite(floats))[:1]:
            raise ValueError(f"value {column} of {what} {first + row} is {rows[row, column]}")
        return floats

    @guarded
    def encode(self, rows: ArrayLike, *, progress: Progress = None) -> NDArray[np.uint8]:
        """Returns the code of each vector along the last axis."""
        array = self._rows(rows, self.width, "vectors")
        flat = array.reshape(-1, self.width)
        codes = np.empty((len(flat), self.bytes_per_vector), np.uint8)
        for part in in_steps("encode", len(flat), 1 + _STEP_VALUES // self.width, progress):
            floats = java_array(self._finite(flat[part], part.start, "vector"), np.float32)
            codes[part].flat[:] = np.array(java("python.Batches").encode(self._java, floats)).view(
                np.uint8
            )
        return codes.reshape(*array.shape[:-1], self.bytes_per_vector)

    @guarded
    def decode(self, codes: ArrayLike, *, progress: Progress = None) -> NDArray[np.float32]:
        """Returns the vector of each code along the last axis."""
        array = self._codes(codes)
        flat = array.reshape(-1, self.bytes_per_vector)
        rows = np.empty((len(flat), self.width), np.float32)
        for part in in_steps("decode", len(flat), 1 + _STEP_VALUES // self.width, progress):
            floats = java("python.Batches").decode(self._java, java_bytes(flat[part].tobytes()))
            rows[part] = np.array(floats).reshape(-1, self.width)
        return rows.reshape(*array.shape[:-1], self.width)

    @guarded
    def search(
        self,
        codes: "ArrayLike | File | Array",
        queries: ArrayLike,
        k: int = 10,
        *,
        similarity: Literal["dot_product", "cosine", "euclidean"] = "dot_product",
        only: ArrayLike | None = None,
        shortlist: int | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        """Returns each query's scores and row numbers, nearest first.

        Args:
            codes: From `encode`, perhaps memory-mapped, or an open file written with this model.
            queries: One a row, or a single one.
            k: How many to find. There are fewer if there are no more rows to search.
            similarity: A Euclidean score is a distance, so smaller is nearer.
            only: The rows to search, as their numbers or as a mask.
            shortlist: How many codes of every 131,072 to decode; by default all that are in doubt.
        """
        sources = Sources()
        stored = getattr(getattr(codes, "array", codes), "_java", None)
        store = sources.array(self._codes(codes)) if stored is None else stored  # type: ignore[arg-type]
        search = java("codec.VectorSearch").of(self._java, store)
        search = search.withSimilarity(constant("codec.Similarity", similarity, "similarity"))
        search = search if shortlist is None else search.withShortlist(int(shortlist))
        search = search if threads is None else search.withThreads(int(threads))
        count = int(search.rows())
        if only is not None:
            mask = _mask(np.asarray(only), count)
            bits = java_bytes(np.packbits(mask, bitorder="little"))
            search, count = search.withFilter(java("python.Batches").rowsIn(bits)), int(mask.sum())
        if k < 1:
            raise ValueError(f"k must be at least 1, not {k}")
        asked = self._rows(queries, self.width, "queries")
        flat = self._finite(asked.reshape(-1, self.width), 0, "query")
        scores = np.empty((len(flat), min(k, count)))
        rows = np.empty(scores.shape, np.int64)
        for part in in_steps("search", len(flat) if count else 0, _STEP_QUERIES, progress):
            batch = sources.array(flat[part])
            found = run("search", partial(_nearest, search, batch, min(k, count)), False)
            scores[part].flat[:] = np.array(java("python.Batches").scores(found))
            rows[part].flat[:] = np.array(java("python.Batches").rows(found))
        shape = (*asked.shape[:-1], scores.shape[1])
        return scores.reshape(shape), rows.reshape(shape)

    def __repr__(self) -> str:
        return f"<fevq.VectorModel width {self.width}, {self.bytes_per_vector} bytes a code>"


def _nearest(search: Java, queries: Java, k: int, watch: Java) -> Java:
    return search.nearest(queries, k)


def _mask(only: NDArray[Any], count: int) -> NDArray[np.bool_]:
    if only.dtype == bool and only.shape == (count,):
        return only
    if only.size and (only.dtype.kind not in "iu" or only.min() < 0 or only.max() >= count):
        raise ValueError(f"only must be a mask of {count} rows, or row numbers under that")
    mask = np.zeros(count, bool)
    mask[only.astype(np.int64)] = True
    return mask
