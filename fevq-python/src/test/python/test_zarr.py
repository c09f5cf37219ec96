import subprocess
import sys

import dask.array
import numpy as np
import pytest
import zarr

from fevq.zarr import Fevq


def create(values, codec, **more):
    return zarr.create_array(
        "z.zarr",
        shape=values.shape,
        dtype=values.dtype,
        chunks=(40, 50),
        serializer=codec,
        compressors=None,
        **more,
    )


@pytest.mark.parametrize("rewritable", [False, True])
def test_dask_writes_shards_that_another_program_reads(field, rewritable):
    array = create(
        field, Fevq(max_error=0.5, rewritable=rewritable), shards=(80, 100), fill_value=np.nan
    )
    dask.array.from_array(field, (80, 100)).store(array, lock=False)
    subprocess.run(
        [sys.executable, "-c", "import zarr, numpy; numpy.save('z', zarr.open_array('z.zarr')[:])"],
        check=True,
    )
    np.testing.assert_allclose(np.load("z.npy"), field, atol=0.5, rtol=0)


@pytest.mark.parametrize("dtype", ["f4", "i2", "c16"])
def test_the_bound_and_the_fill_value_survive_partial_writes(field, dtype):
    values = np.nan_to_num(field).astype(dtype)
    array = create(values, Fevq(max_error=1.3), fill_value=-9999)
    for row in range(0, 30, 2):
        array[row : row + 2] = values[row : row + 2]
    assert abs(array[:30] - values[:30]).max() <= 1.3
    assert abs(array[30:] + 9999).max() <= (1.3 if dtype == "c16" else 0)


def test_a_rate_holds_for_each_chunk(x):
    array = create(x, Fevq(bits=4))
    array[:] = x
    assert array.nbytes_stored() < 30 * (40 * 50 // 2 + 352) and (array[:] - x).std() < 0.08
