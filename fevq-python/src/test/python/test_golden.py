"""What release 1.1 stored from Python. These files may never change."""

from pathlib import Path

import numpy as np
import xarray
import zarr

GOLDEN = Path(__file__).parents[1] / "golden"


def values():
    grid = (np.arange(30 * 20, dtype="f4").reshape(30, 20) * 37 % 101) / 8
    grid[3, 4], grid[5, 6] = np.nan, 1e30
    return grid


def dataset():
    days = np.datetime64("2020-02-20", "ns") + np.arange(30) * np.timedelta64(1, "D")
    notes = {"range": np.array([0, 13], "i2"), "scale": np.float32(0.1), "flags": (1, b"x")}
    variables = {
        "level": (("time", "x"), values(), notes),
        "name": ("x", np.array(list("ab") * 10, object)),
    }
    return xarray.Dataset(variables, {"time": days}, {"title": "golden"})


def test_a_zarr_array_on_its_lattice():
    step = 2 * 0.25 * (1 - 2**-10)
    expected = (np.rint(values().astype("f8") / step) * step).astype("f4")
    np.testing.assert_array_equal(zarr.open_array(GOLDEN / "lattice.zarr", mode="r")[:], expected)


def test_a_dataset():
    with xarray.open_dataset(GOLDEN / "dataset.fevq") as stored:
        xarray.testing.assert_identical(stored, dataset())
        assert stored.level.attrs["range"].dtype == "i2"
