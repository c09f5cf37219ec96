"""Rounds values to multiples of one step, so that rounding them again changes nothing.

The parts are `steps`, each value's multiple; `step`; and `strays`, the values that stay as they
are, in order. `steps` is NaN at those: what is not finite, missing, or too large for the step.
"""

import math
from typing import Any

import numpy as np

from fevq._arrays import AnyArray

# The step is this much under twice the bound, which leaves room for rounding to the type.
_MARGIN = 1 - 2**-10


def _real(values: AnyArray) -> AnyArray:
    native = values.astype(values.dtype.newbyteorder("="), copy=False)
    return np.stack([native.real, native.imag]) if values.dtype.kind == "c" else native


def _points(steps: AnyArray, step: float, dtype: np.dtype[Any]) -> AnyArray:
    points = np.multiply(steps, step, dtype=np.float64)
    if dtype.kind != "f":
        points = np.nan_to_num(points).clip(np.iinfo(dtype).min, np.iinfo(dtype).max)
    return np.asarray(points.astype(dtype))


def split(values: AnyArray, bound: float, missing: float | None) -> dict[str, AnyArray]:
    real = np.atleast_1d(_real(values))
    step = 2 * bound * _MARGIN if real.dtype.kind == "f" else 2 * math.floor(bound) + 1
    with np.errstate(all="ignore"):
        wide = real.astype(np.float64)
        steps = np.rint(wide / step) + 0.0
        points = _points(steps, step, real.dtype)
        moved = points.astype(np.float64)
        sound = (abs(moved - wide) <= bound) & (np.rint(moved / step) == steps)
        sound &= abs(steps if real.dtype.kind == "f" else wide) < 2**52
        # No other value may come to look missing, but zero is a fill value and a value alike.
        if missing:
            mark = np.float64(missing).astype(real.dtype)
            sound &= (real != mark) & (points != mark)
        steps[~sound] = np.nan
        narrow = not (abs(steps) > 2**24).any()
    return {
        "steps": steps.astype(np.float32) if narrow else steps,
        "step": np.array(float(step)),
        "strays": real[~sound],
    }


def joined(parts: dict[str, AnyArray], dtype: np.dtype[Any]) -> AnyArray:
    with np.errstate(all="ignore"):
        real = _points(parts["steps"], float(parts["step"]), parts["strays"].dtype)
    real[np.isnan(parts["steps"])] = parts["strays"]
    if dtype.kind != "c":
        return real
    values = np.empty(real.shape[1:], dtype)
    values.real, values.imag = real
    return values
