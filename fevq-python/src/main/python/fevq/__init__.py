"""Squeezes numeric arrays into a size chosen in advance, or within an error bound.

    data = fevq.compress(array, bits=4)
    array = fevq.decompress(data)

The work is done by fevq's Java library, on a runtime that comes with this package and starts on
first use. Bad input raises ValueError, and trouble with files OSError. `fevq.zarr`, `fevq.xarray`
and `fevq.torch` are imported on their own.
"""

from fevq._allocate import Plan, allocate
from fevq._compress import compare, compress, kernels, save, sweep
from fevq._file import Array, File, decompress, open
from fevq._jvm import FevqWarning
from fevq._options import Options
from fevq._quantizer import Quantizer
from fevq._report import ArrayReport, Distortion, Report, SweepPoint
from fevq._shaping import Constellation
from fevq._vectors import VectorModel

__all__ = [
    "Array",
    "ArrayReport",
    "Constellation",
    "Distortion",
    "FevqWarning",
    "File",
    "Options",
    "Plan",
    "Quantizer",
    "Report",
    "SweepPoint",
    "VectorModel",
    "allocate",
    "compare",
    "compress",
    "decompress",
    "kernels",
    "open",
    "save",
    "sweep",
]
