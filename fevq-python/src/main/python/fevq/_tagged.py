"""Attributes as JSON that gives back their types: NumPy's scalars and arrays, tuples and bytes."""

import base64
from collections.abc import Mapping
from typing import Any

import numpy as np


def tagged(value: Any, place: str) -> Any:
    if isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
        data = base64.b64encode(value.tobytes()).decode()
        kind = "array" if isinstance(value, np.ndarray) else "scalar"
        return {kind: [value.dtype.str, list(value.shape), data]}
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, np.dtype) and not value.hasobject:
        return {"dtype": value.str}
    if isinstance(value, bytes):
        return {"bytes": base64.b64encode(value).decode()}
    if isinstance(value, Mapping):
        return {"dict": [[tagged(k, place), tagged(v, f"{place}, {k}")] for k, v in value.items()]}
    if isinstance(value, list | tuple | set):
        kind = next(kind for kind in (list, tuple, set) if isinstance(value, kind)).__name__
        return {kind: [tagged(item, place) for item in (sorted(value) if kind == "set" else value)]}
    raise ValueError(f"{place}: a {type(value).__name__} cannot be stored; make it text or numbers")


def untagged(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    ((kind, content),) = value.items()
    if kind in ("array", "scalar"):
        descr, shape, data = content
        if np.dtype(descr).itemsize == 0:
            return np.zeros(shape, descr)[()]
        array = np.frombuffer(base64.b64decode(data), descr).reshape(shape).copy()
        return array if kind == "array" else array[()]
    if kind == "dict":
        return {untagged(key): untagged(item) for key, item in content}
    if kind in ("dtype", "bytes"):
        return np.dtype(content) if kind == "dtype" else base64.b64decode(content)
    return {"list": list, "tuple": tuple, "set": set}[kind](untagged(item) for item in content)
