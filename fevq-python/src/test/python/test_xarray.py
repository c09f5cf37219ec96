import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray

import fevq.xarray


@pytest.fixture
def dataset(field):
    days = np.datetime64("2020-01-01", "ns") + np.arange(90) * np.timedelta64(1, "D")
    axes = ("time", "lon")
    return xarray.Dataset(
        {
            "t": (axes, field, {"units": "K", "valid": np.float32([0, 9])}),
            "p": (axes, field[::-1] * 9),
            "flag": (axes, (field > 0).astype("i1")),
        },
        {
            "time": days,
            "lon": np.linspace(0, 33, 130) ** 1.1,
            "site": ("lon", np.array([f"s{i}" for i in range(130)], object)),
        },
        {"title": "trial", "run": np.int16(7)},
    )


def test_goals_by_variable_within_one_size(dataset):
    dataset.coords["day"] = xarray.date_range(
        "2000-01-01", periods=3, calendar="noleap", use_cftime=True
    )
    fevq.xarray.save(dataset, "d.fevq", size="20kB", max_error={"t": 0.25})
    with xarray.open_dataset("d.fevq") as back:
        assert not back.t.variable._in_memory and 19_000 < Path("d.fevq").stat().st_size <= 20_000
        xarray.testing.assert_identical(back.drop_vars(["t", "p"]), dataset.drop_vars(["t", "p"]))
        np.testing.assert_allclose(back.t[3:50:2, 4], dataset.t[3:50:2, 4], atol=0.25, rtol=0)
        assert back.t.valid.dtype == "f4" and (back.p.isnull() == dataset.p.isnull()).all()


def test_the_command_gives_a_netcdf_file_back(dataset):
    dataset.to_netcdf(
        "in.nc", encoding={"t": {"dtype": "i2", "scale_factor": 0.15, "_FillValue": -32768}}
    )
    command = [sys.executable, "-m", "fevq"]
    said = subprocess.run(
        [*command, "compress", "in.nc", "--max-error", "0.25", "-o", "c.fevq", "--json"],
        check=True,
        capture_output=True,
    )
    subprocess.run([*command, "decompress", "c.fevq"], check=True)
    assert json.loads(said.stdout)["bytes"] == Path("c.fevq").stat().st_size
    for name in ("c.nc", "c.fevq"):
        with xarray.open_dataset("in.nc") as before, xarray.open_dataset(name) as after:
            xarray.testing.assert_identical(
                after.drop_vars(["t", "p"]), before.drop_vars(["t", "p"])
            )
            xarray.testing.assert_allclose(after, before, atol=0.25, rtol=0)
            assert after.t.encoding["dtype"] == "i2"
