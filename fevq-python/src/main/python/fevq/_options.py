"""The keywords of compression, which are the command line's flags."""

import math
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from decimal import Decimal
from typing import Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from fevq._arrays import Sources, java_array
from fevq._jvm import Java, PathLike, constant, java, path_of, warn
from fevq._quantizer import Quantizer
from fevq._vectors import VectorModel

GOALS = ("bits", "size", "snr", "max_error", "max_relative_error", "model", "quantizer")

_QUANTITY = re.compile(
    r"\s*([+-]?(?:\d[\d_]*\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?)\s*(?:([kmgt])(i)?)?b?\s*", re.IGNORECASE
)


class Options(TypedDict, total=False):
    """How to compress. Give one goal; a bound may also come with `bits` or `size`.

    Attributes:
        bits: Bits for each value; fractions work.
        size: Bytes of the whole result, or text such as "20MB" or "1.5GiB".
        snr: Decibels for every array, at about the least size.
        max_error: No value is off by more; 0 is lossless.
        max_relative_error: No value is off by more than this share of itself.
        model: Codes each row under a vector model.
        quantizer: Uses a design of the paper's quantiser.
        effort: How hard to search.
        transform: By default it is chosen for each array.
        block_rows: Rows in each block; fewer are quicker to fetch and less exact.
        even: Gives every block of an array the same bytes.
        relative: Judges each slice along this axis against its own spread.
        exact: Globs of the names to keep exact.
        importance: Weights by glob, where the first match counts, or the path of such a table.
        calibration: The second moments of each weight's inputs by name, or the path of their file.
        missing: A value that marks missing data, and returns exactly.
        threads: The most threads to use; by default all processors.
    """

    bits: float | None
    size: int | str | None
    snr: float | None
    max_error: float | None
    max_relative_error: float | None
    model: VectorModel | None
    quantizer: Quantizer | None
    effort: Literal["fast", "default", "best"]
    transform: Literal["auto", "rotate", "none", "pca", "dct", "wavelet"]
    block_rows: int | None
    even: bool
    relative: int | None
    exact: str | Sequence[str]
    importance: Mapping[str, float | Literal["exact"]] | PathLike | None
    calibration: Mapping[str, ArrayLike] | PathLike | None
    missing: float | None
    threads: int | None


def quantity(amount: float | str | Decimal, keyword: str) -> Decimal:
    """A number, which as text may have a unit of size."""
    parts = _QUANTITY.fullmatch(str(amount))
    if parts is None:
        raise ValueError(f"{keyword} must be a number such as 1500 or '20MB', not {amount!r}")
    power = 1 + "kmgt".index(parts[2].lower()) if parts[2] else 0
    return Decimal(parts[1].replace("_", "")) * Decimal(1024 if parts[3] else 1000) ** power


def check_names(options: Mapping[str, object]) -> None:
    for name in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")


def _goal(options: Options) -> Java:
    given = {name for name in GOALS if options.get(name) is not None}
    bounds = given & {"max_error", "max_relative_error"}
    if len(given) != 1 and not (len(given) == 2 and bounds and given & {"bits", "size"}):
        raise ValueError(f"give one of {', '.join(GOALS)}; a bound may come with bits or size")
    compressors = java("codec.Compressor")
    error, share = options.get("max_error"), options.get("max_relative_error")
    if (coder := options.get("model") or options.get("quantizer")) is not None:
        return compressors.of(coder._java)
    if (snr := options.get("snr")) is not None:
        return compressors.atSnr(float(snr))
    if (size := options.get("size")) is not None:
        sized = compressors.atSize(max(-1, min(math.floor(quantity(size, "size")), 2**63 - 1)))
    elif (bits := options.get("bits")) is not None:
        sized = compressors.atBits(float(bits))
    elif error is not None:
        return compressors.atMaxError(float(error))
    else:
        return compressors.atMaxRelativeError(float(share or 0))
    if error is not None:
        return sized.withMaxError(float(error))
    return sized if share is None else sized.withMaxRelativeError(float(share))


class Settings:
    """Options as the library takes them. Files that they name stay open in a stack."""

    def __init__(self, options: Options, sources: Sources, stack: ExitStack) -> None:
        check_names(options)
        self.options = options
        exact, importance = options.get("exact", ()), options.get("importance")
        rules = [(glob, math.inf) for glob in ([exact] if isinstance(exact, str) else exact)]
        none = self._table = java("formats.Importance").EQUAL
        if isinstance(importance, Mapping):
            rules += [
                (glob, math.inf if w == "exact" else float(w)) for glob, w in importance.items()
            ]
        elif importance is not None:
            tables = java("formats.TableOptions").DETECT
            self._table = java("formats.Importance").read(path_of(importance), tables)
        self._globs = [none.withExact(glob) for glob, _ in rules]
        self.weights = java("python.Batches").weights(
            java("java.util.ArrayList")(self._globs),
            java_array([weight for _, weight in rules], np.float64),
            self._table,
        )
        moments = options.get("calibration")
        self._moments: Java = None
        if isinstance(moments, str | os.PathLike):
            file = stack.enter_context(java("formats.ArrayFile").open(path_of(moments)))
            self._moments = file.dataset()
        elif moments is not None:
            self._moments = sources.dataset(moments)

    def compressor(self, goal: Options | None = None) -> Java:
        options = self.options
        result = (
            _goal(options if goal is None else goal)
            .withImportance(self.weights)
            .withEffort(constant("codec.Effort", options.get("effort", "default"), "effort"))
            .withTransform(
                constant("codec.Transform", options.get("transform", "auto"), "transform")
            )
        )
        if (rows := options.get("block_rows")) is not None:
            result = result.withBlockRows(int(rows))
        if (axis := options.get("relative")) is not None:
            result = result.withRelativeAxis(int(axis))
        if (missing := options.get("missing")) is not None:
            result = result.withMissing(float(missing))
        if (threads := options.get("threads")) is not None:
            result = result.withThreads(int(threads))
        if self._moments is not None:
            result = result.withCalibration(self._moments)
        return result.withEvenBlocks() if options.get("even") else result

    def warn_of_slips(self, dataset: Java, kept_columns: Sequence[str]) -> None:
        """A glob that fits nothing is usually mistyped."""
        if self._globs or self.options.get("importance") is not None:
            names = [str(array.info().name()) for array in dataset.arrays()] + list(kept_columns)
            for weights in (*self._globs, self._table):
                for message in weights.unmatched(java("java.util.ArrayList")(names)):
                    warn(str(message))
