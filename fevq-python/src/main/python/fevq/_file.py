"""Reading .fevq files, whole or in part."""

import math
import os
import tempfile
from collections.abc import Iterator
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from fevq._arrays import (
    AnyArray,
    dtype_of,
    from_bytes,
    is_fortran,
    java_array,
    java_bytes,
    memory_of,
)
from fevq._jvm import Java, PathLike, guarded, java, path_of, warn
from fevq._vectors import VectorModel
from fevq._work import Progress, run

Source: TypeAlias = PathLike | bytes | bytearray | memoryview

# Larger data in memory goes through a temporary file, rather than being copied into Java's heap.
_HEAP_BYTES = 1 << 27


class File:
    """An open .fevq file. Rows are decoded when they are asked for. Thread-safe.

    A name gives that `Array`. Any other index slices the file's only array.
    """

    @guarded
    def __init__(
        self,
        source: Source,
        *,
        model: VectorModel | None = None,
        threads: int | None = None,
        salvage: bool = False,
    ) -> None:
        """See `fevq.open`."""
        self._model, self._threads = model, threads
        self._losses = java("python.Watch")() if salvage else None
        self._scratch: tempfile.TemporaryDirectory[str] | None = None
        self._label = ""
        if isinstance(source, str | os.PathLike):
            self._label = f"{os.fspath(source)}: "
            self._source = path_of(source)
        elif salvage or memoryview(source).nbytes > _HEAP_BYTES:
            self._scratch = tempfile.TemporaryDirectory(prefix="fevq")
            with tempfile.NamedTemporaryFile(dir=self._scratch.name, delete=False) as copy:
                copy.write(source)
            self._source = path_of(copy.name)
        else:
            self._source = java_bytes(source)
        self._open()
        stored = java("formats.ArrayFile").data(self._java.dataset())
        self.arrays = {str(array.info().name()): Array(self, array) for array in stored}
        """The arrays by name, in the order they were written."""

    def _open(self) -> None:
        files = java("codec.FevqFile")
        try:
            self._java = (
                files.open(self._source)
                if self._losses is None
                else files.salvage(self._source, self._losses)
            )
        except java("codec.BadFileException") as fault:
            reason = str(fault.getMessage())
        else:
            self._java = (
                self._java if self._model is None else self._java.withModel(self._model._java)
            )
            self._java = (
                self._java if self._threads is None else self._java.withThreads(self._threads)
            )
            self._stored = {str(array.info().name()): array for array in self._java.arrays()}
            return
        raise ValueError(self._label + reason)

    def _run(self, task: str, work: Any, progress: Progress) -> Any:
        try:
            return run(task, work, progress)
        except KeyboardInterrupt:
            # Interrupting a read closes the file.
            self._java.close()
            self._open()
            raise
        except java("codec.BadFileException") as fault:
            reason = str(fault.getMessage())
        finally:
            for message in () if self._losses is None else self._losses.takeWarnings():
                warn(self._label + str(message))
        raise ValueError(self._label + reason)

    @property
    @guarded
    def metadata(self) -> dict[str, str]:
        """The text that is stored beside the arrays."""
        return {str(key): str(value) for key, value in self._java.dataset().metadata().items()}

    @property
    def array(self) -> "Array":
        """The only array."""
        if len(self.arrays) != 1:
            raise ValueError(f"{self._label}it holds {len(self.arrays)} arrays, so name one")
        return next(iter(self.arrays.values()))

    def __getitem__(self, key: Any) -> Any:
        return self.arrays[key] if isinstance(key, str) else self.array[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self.arrays)

    def __contains__(self, name: object) -> bool:
        return name in self.arrays

    def read(self, *, progress: Progress = None) -> Any:
        """Decodes everything: an array if one without a name went in, and else a dict of them."""
        arrays = {name: array.read(progress=progress) for name, array in self.arrays.items()}
        return (
            arrays[""] if list(arrays) == [""] and self.metadata.get("format") != "npz" else arrays
        )

    @guarded
    def export(self, path: PathLike, *, force: bool = False) -> None:
        """Writes a file in the format of the path's extension, or a model's folder."""
        files, target = java("formats.ArrayFile"), path_of(path)
        self._run("export", lambda w: files.write(self._java.dataset(), target, force), False)

    @guarded
    def close(self) -> None:
        """Closes the file."""
        self._java.close()
        if self._scratch is not None:
            self._scratch.cleanup()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<fevq.File {self._label}{len(self.arrays)} arrays>"


class Array:
    """One array of a `File`. It is indexed as NumPy's are, and decodes only the rows it needs."""

    def __init__(self, file: File, stored: Java) -> None:
        self._file = file
        self._info = stored.info()
        self.name = str(self._info.name())
        self.shape: tuple[int, ...] = tuple(int(length) for length in self._info.shape())
        self.ndim = len(self.shape)
        self.size = math.prod(self.shape)
        self.stored_type = str(self._info.type().name())
        """The type in the file, which may be one that NumPy lacks, such as bfloat16."""
        self.stored_bytes = int(stored.modelBytes() + stored.maskBytes() + stored.dataBytes())

    @property
    def _java(self) -> Java:
        return self._file._stored[self.name]

    @property
    @guarded
    def dtype(self) -> np.dtype[Any]:
        """The type that reading gives."""
        return dtype_of(self._info)

    @property
    @guarded
    def method(self) -> str:
        """How it is stored, such as `pca` or `predicted`."""
        return str(self._java.method())

    @guarded
    def _bytes(self, firsts: AnyArray, ends: AnyArray, progress: Progress) -> AnyArray:
        row_bytes = int(self._info.bytes()) // max(1, int(self._info.rows()))
        raw = np.empty(int((ends - firsts).sum()) * row_bytes, np.uint8)
        stretches = java_array(firsts, np.int64), java_array(ends, np.int64)
        memory = memory_of(raw)
        self._file._run("decompress", lambda w: memory.fill(self._java, *stretches, w), progress)
        return raw

    def _all_bytes(self, progress: Progress) -> AnyArray:
        return self._bytes(np.array([0]), np.array(self.shape[:1] or [1]), progress)

    @guarded
    def read(self, *, progress: Progress = None) -> AnyArray:
        """Decodes the whole array, in the byte order and the memory order that it had."""
        values = from_bytes(self._all_bytes(progress), self._info).reshape(self.shape)
        return np.asfortranarray(values) if is_fortran(self._info) and self.ndim > 1 else values

    @guarded
    def _rows(self, firsts: AnyArray, ends: AnyArray) -> AnyArray:
        values = from_bytes(self._bytes(firsts, ends, None), self._info)
        return values.reshape(int((ends - firsts).sum()), *self.shape[1:])

    def __getitem__(self, key: Any) -> Any:
        first, *rest = key if isinstance(key, tuple) and key else (key,)
        if self.ndim == 0 or first is None or first is Ellipsis or isinstance(first, tuple | bool):
            return self.read()[key]
        if isinstance(first, slice):
            span = range(*first.indices(self.shape[0]))
            if span.step == 1:
                return self._rows(np.array([span.start]), np.array([span.start + len(span)]))[
                    :, *rest
                ]
            wanted = np.arange(span.start, span.stop, span.step)
        else:
            wanted = np.asarray(first)
            if wanted.dtype == bool and wanted.shape == self.shape[:1]:
                wanted = np.flatnonzero(wanted)
            elif wanted.dtype.kind not in "iu":
                return self.read()[key]
        if (
            wanted.size
            and not -self.shape[0] <= int(wanted.min()) <= int(wanted.max()) < self.shape[0]
        ):
            raise IndexError(f"an index is out of bounds for axis 0 with size {self.shape[0]}")
        rows, places = np.unique(
            wanted.astype(np.int64) % max(1, self.shape[0]), return_inverse=True
        )
        breaks = np.flatnonzero(np.diff(rows) > 1) + 1
        values = self._rows(
            np.append(rows[:1], rows[breaks]), np.append(rows[breaks - 1], rows[-1:]) + 1
        )
        if isinstance(first, slice):
            return values[:: 1 if span.step > 0 else -1][:, *rest]
        return values[places.reshape(wanted.shape) if wanted.ndim else 0, *rest]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> AnyArray:
        return np.asarray(self.read(), dtype)

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("an array without axes has no length")
        return self.shape[0]

    def __repr__(self) -> str:
        return f"<fevq.Array {self.name!r} {self.stored_type}{list(self.shape)}>"


def open(
    source: Source,
    *,
    model: VectorModel | None = None,
    threads: int | None = None,
    salvage: bool = False,
) -> File:
    """Opens a .fevq file, from its path or its bytes, to read any part of it.

    Args:
        model: The vector model that it was written with, if any.
        threads: The most threads to decode on; by default all processors.
        salvage: Reads what is sound of a damaged file. The rest is NaN or zero, with a warning.
    """
    return File(source, model=model, threads=threads, salvage=salvage)


def decompress(
    source: Source,
    *,
    model: VectorModel | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Any:
    """Returns the array, or the dict of arrays, in a .fevq file's bytes or at its path."""
    with File(source, model=model, threads=threads) as file:
        return file.read(progress=progress)
