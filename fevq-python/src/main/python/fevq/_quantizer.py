"""The fixed-rate entropy-coded quantiser of Khandani's paper."""

from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from fevq._arrays import java_array
from fevq._jvm import Java, constant, guarded, java
from fevq._saved import Saved
from fevq._solvers import Method, solver_of
from fevq._work import run

Source = Literal["gaussian", "laplacian", "uniform"] | ArrayLike

_SAMPLE_VALUES = 1 << 17


def _sample(source: Source, seed: int) -> Java:
    if isinstance(source, str):
        return constant("shaping.Source", source, "source").sample(_SAMPLE_VALUES, seed)
    return java_array(source, np.float64)


class Quantizer(Saved):
    """A design, for `fevq.compress(values, quantizer=...)`. Make one with `design` or `load`."""

    _CLASS = "shaping.Quantizer"

    def __init__(self, quantizer: Java) -> None:
        super().__init__(quantizer)
        self.bits_per_value = float(quantizer.bitsPerValue())
        self.block_values = int(quantizer.blockValues())

    @classmethod
    @guarded
    def design(
        cls,
        source: Source,
        *,
        length: int,
        levels: int,
        bits: float,
        dimension: int = 1,
        per_position: bool = False,
        lloyd_max_costs: bool = False,
        seed: int = 1,
    ) -> Self:
        """Designs for blocks of a length, from a distribution's name or a sample of values."""
        designer = java("shaping.QuantizerDesigner").of(int(length), int(levels), float(bits))
        designer = designer.withDimension(int(dimension))
        designer = designer.withAlphabetPerPosition() if per_position else designer
        designer = designer.withLloydMaxCosts() if lloyd_max_costs else designer
        sample = _sample(source, seed)
        return cls(run("design", lambda watch: designer.design(sample), False))

    @guarded
    def evaluate(
        self, source: Source = "gaussian", *, method: Method = "exact", seed: int = 2
    ) -> float:
        """Returns the SNR in decibels on fresh values."""
        sample, solver = _sample(source, seed), solver_of(method)
        return float(run("evaluate", lambda w: self._java.evaluate(sample, solver), False).snrDb())

    def __repr__(self) -> str:
        return f"<fevq.Quantizer {self.block_values} values at {self.bits_per_value:g} bits>"
