"""NumPy's arrays and types as the library's, without copies where the layout allows."""

import ast
import contextlib
import ctypes
import importlib
from collections.abc import Mapping
from typing import Any, TypeAlias

import jpype
import jpype.nio
import numpy as np
from numpy.typing import ArrayLike, NDArray

from fevq._jvm import Java, java

AnyArray: TypeAlias = NDArray[Any]

# JPype fills an array value by value, so from this size a direct buffer is quicker.
_SLOW_COPY_BYTES = 1 << 14

# The names of opaque types and the notes are those that .npy files get, so that both agree.
_OPAQUE = "numpy:"
_BIG_ENDIAN = "big-endian;"
_FORTRAN = "fortran;"
_KINDS = {"f": "FLOAT", "i": "SIGNED", "u": "UNSIGNED", "c": "COMPLEX"}
NARROW_FLOATS = {
    "bfloat16": "BFLOAT16",
    "float8_e4m3fn": "FLOAT8_E4M3",
    "float8_e5m2": "FLOAT8_E5M2",
}


def memory_at(address: int, size: int) -> Java:
    """Java's view of some bytes. It does not keep them alive, so they are freed on time."""
    part = int(java("python.Memory").PART_BYTES)
    views = [
        (ctypes.c_char * min(part, size - start)).from_address(address + start)
        for start in range(0, size, part)
    ]
    buffers = [jpype.nio.convertToDirectBuffer(view) for view in views]
    return java("python.Memory")(jpype.JArray(java("java.nio.ByteBuffer"))(buffers))


def memory_of(array: AnyArray) -> Java:
    return memory_at(array.ctypes.data, array.nbytes)


def bytes_of(collected: Java) -> bytes:
    """Fills a new bytes object in place, which Python's C interface allows."""
    make = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_char_p, ctypes.c_ssize_t)
    result: bytes = make(("PyBytes_FromStringAndSize", ctypes.pythonapi))(None, collected.size())
    collected.moveTo(memory_of(np.frombuffer(result, np.uint8)))
    return result


def java_array(values: ArrayLike, dtype: type) -> Java:
    """A flat copy in Java's heap."""
    kinds: dict[Any, Java] = {
        np.int8: jpype.JByte,
        np.int32: jpype.JInt,
        np.int64: jpype.JLong,
        np.float32: jpype.JFloat,
        np.float64: jpype.JDouble,
    }
    flat: AnyArray = np.ascontiguousarray(values, dtype).reshape(-1)
    return jpype.JArray(kinds[dtype])(flat if flat.size else 0)


def java_bytes(data: bytes | bytearray | memoryview | AnyArray) -> Java:
    values = np.frombuffer(data, np.int8)
    if values.size < _SLOW_COPY_BYTES:
        return java_array(values, np.int8)
    return memory_of(values).toBytes()


def _type_of(dtype: np.dtype[Any]) -> Java:
    types = java("codec.DataType")
    if dtype.name in NARROW_FLOATS:
        return getattr(types, NARROW_FLOATS[dtype.name])
    if dtype.kind == "b":
        return types.BOOL
    if dtype.kind in _KINDS and dtype.itemsize <= (16 if dtype.kind == "c" else 8):
        return types.of(java("codec.DataType$Kind").valueOf(_KINDS[dtype.kind]), 8 * dtype.itemsize)
    if dtype.hasobject or dtype.kind == "T" or dtype.itemsize == 0:
        raise ValueError(f"an array of {dtype} has no fixed layout; convert it with astype")
    descr = np.lib.format.dtype_to_descr(dtype)
    return types.opaque(_OPAQUE + str(descr), 8 * dtype.itemsize)


class Sources:
    """Makes the library's arrays, and keeps their memory alive as long as it lives itself."""

    def __init__(self) -> None:
        self._alive: list[AnyArray] = []

    def array(self, values: ArrayLike, name: str = "") -> Java:
        if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
            raise ValueError("a masked array would lose its mask; give array.filled(numpy.nan)")
        array = np.asarray(values)
        kind = _type_of(array.dtype)
        swapped = bool(kind.isNumeric()) and array.dtype.str.startswith(">")
        fortran = array.flags.f_contiguous and not array.flags.c_contiguous
        plain = np.asarray(array, array.dtype.newbyteorder("<") if swapped else None, order="C")
        self._alive.append(plain)
        info = java("codec.ArrayInfo")(name, kind, java_array(array.shape, np.int64))
        return memory_of(plain).array(info.withNote(_BIG_ENDIAN * swapped + _FORTRAN * fortran))

    def dataset(self, data: ArrayLike | Mapping[str, ArrayLike]) -> Java:
        """As in a .npz file, the integers among several arrays stay exact."""
        arrays = java("java.util.ArrayList")()
        if not isinstance(data, Mapping):
            arrays.add(self.array(data))
            return java("codec.Dataset")(arrays, java("java.util.Map").of())
        for name, values in data.items():
            if not isinstance(name, str):
                raise ValueError(f"an array's name must be a string, not {name!r}")
            array = self.array(values, name)
            arrays.add(array.exact() if array.info().type().isInteger() else array)
        return java("codec.Dataset")(arrays, java("java.util.Map").of("format", "npz"))


def dtype_of(info: Java) -> np.dtype[Any]:
    """The type in which an array comes back: its own, or the next wider one that NumPy has."""
    kind = info.type()
    name = str(kind.name())
    if name in NARROW_FLOATS:
        with contextlib.suppress(ImportError):
            return np.dtype(getattr(importlib.import_module("ml_dtypes"), name))  # type: ignore[no-any-return]
        return np.dtype(np.float32)
    if name.startswith(_OPAQUE):
        return _opaque_dtype(name.removeprefix(_OPAQUE), int(kind.bits()))
    if kind.isInteger():
        name = name.rstrip("0123456789") + str(1 << (int(kind.bits()) - 1).bit_length())
    elif not kind.isNumeric() and name != "bool":
        if kind.bits() % 8:
            raise ValueError(f"NumPy has no type for {info}")
        name = "uint8" if kind.bits() == 8 else f"V{kind.bits() // 8}"
    return np.dtype(name).newbyteorder(">" if _BIG_ENDIAN in str(info.note()) else "=")


def _opaque_dtype(descr: str, bits: int) -> np.dtype[Any]:
    """The description comes from a file, so it must not make NumPy take bytes for objects."""
    with contextlib.suppress(ValueError, TypeError, SyntaxError):
        fields: Any = ast.literal_eval(descr) if descr.startswith("[") else descr
        dtype: np.dtype[Any] = np.lib.format.descr_to_dtype(fields)
        if not dtype.hasobject and dtype.shape == () and 8 * dtype.itemsize == bits:
            return dtype
    raise ValueError(f"the stored type {descr[:80]!r} is not one of plain data")


def from_bytes(raw: AnyArray, info: Java) -> AnyArray:
    """The elements in some of an array's little-endian bytes, flat."""
    kind, dtype = info.type(), dtype_of(info)
    size = int(kind.bits()) // 8
    if size == dtype.itemsize:
        swapped = bool(kind.isNumeric()) and dtype.str.startswith(">")
        return raw.view(dtype).byteswap(inplace=True) if swapped else raw.view(dtype)
    if size == 1:
        every = java("codec.ArraySource").of(
            java("codec.ArrayInfo")("", kind, 256), java_bytes(bytes(range(256)))
        )
        return np.array(every.toFloats())[raw]
    wide = np.zeros((raw.size // size, dtype.itemsize), np.uint8)
    wide[:, -size:] = raw.reshape(-1, size)
    values = wide.reshape(-1).view(dtype)
    return values >> 8 * (dtype.itemsize - size) if kind.isInteger() else values


def is_fortran(info: Java) -> bool:
    return _FORTRAN in str(info.note())
