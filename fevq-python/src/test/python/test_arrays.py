import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import fevq


def snr(a, b):
    return 10 * np.log10((abs(a) ** 2).sum() / (abs(a - b) ** 2).sum())


def test_any_layout_comes_back_within_its_size(x):
    for view in (x, x.T, x[::3, 5:], x.astype(">f8"), x.view("c8"), x.reshape(6, 100, 96)[::-1]):
        data = fevq.compress(view, bits=4, verify=True)
        back = fevq.decompress(data)
        assert len(data) <= view.size * (1 + np.iscomplexobj(view)) // 2 + 400
        assert back.dtype == view.dtype and back.flags.writeable and snr(view, back) > 23
    assert fevq.decompress(fevq.compress(x.T, bits=4)).flags.f_contiguous


@pytest.mark.parametrize(
    "dtype", ["?", "u1", ">i2", "u8", "f2", "c16", "M8[s]", ">U3", "S2", "g", "i2,f4"]
)
@pytest.mark.parametrize("shape", [(), (0, 3), (5, 4)])
def test_every_type_is_lossless_at_no_error(dtype, shape):
    values = np.arange(int(np.prod(shape))).reshape(shape).astype(dtype)
    back = fevq.decompress(fevq.compress(values, max_error=0))
    assert back.dtype == values.dtype and back.shape == shape and (back == values).all()


def test_dicts_share_a_budget_by_their_importance(x):
    arrays = {"a.w": x, "b.w": x[::-1] + 0, "ids": np.arange(50) ** 3, "kept": x[0]}
    report = fevq.save("f.fevq", arrays, size="60kB", importance={"a.*": 16}, exact="kept")
    back = fevq.decompress("f.fevq")
    assert report.bytes == Path("f.fevq").stat().st_size <= 60_000 and report.worst == "b.w"
    assert snr(x, back["a.w"]) == pytest.approx(report.arrays["b.w"].snr_db + 12, abs=0.5)
    assert (back["ids"] == arrays["ids"]).all() and (back["kept"] == x[0]).all()


def test_the_command_gives_the_same_bytes(x):
    np.save("x.npy", x)
    subprocess.run([sys.executable, "-m", "fevq", "compress", "x.npy", "--snr", "30"], check=True)
    assert fevq.compress("x.npy", snr=30) == Path("x.fevq").read_bytes()
    with fevq.open("x.fevq") as file:
        file.export("back.npy")
        assert np.array_equal(np.load("back.npy"), file.read())


def test_slices_are_numpys(x):
    data = fevq.compress(x.reshape(600, 8, 12), bits=3)
    whole, key = fevq.decompress(data), np.s_
    with fevq.open(data) as file:
        for index in (
            *(
                7,
                -1,
                key[5:9],
                key[9:5],
                key[::-170],
                key[3, ..., 2],
                key[..., 1],
                key[None, 2],
                (),
            ),
            *(
                [5, 599, 5, -3],
                key[[1, 2], [3, 4]],
                key[2:4, [1, 0]],
                whole[:, 0, 0] > 1,
                key[4, :, [1, 2]],
            ),
        ):
            assert np.array_equal(file[index], whole[index]), index
        with pytest.raises(IndexError):
            file[600]


def test_faults_are_one_line_of_python(x):
    data = bytearray(fevq.compress(x, bits=8))
    data[40_000] ^= 1
    for call, cause in (
        (lambda: fevq.decompress(b"notes"), "not a .fevq file"),
        (lambda: fevq.decompress(data), "damaged in rows"),
        (lambda: fevq.compress(x, size=10), "the least that would do"),
        (lambda: fevq.compress(x), "give one of"),
        (lambda: fevq.compress(x, bits=4, effort="most"), "fast, default, best"),
        (lambda: fevq.compress(np.array([{}]), bits=4), "no fixed layout"),
    ):
        with pytest.raises(ValueError, match=cause) as caught:
            call()
        assert caught.value.__context__ is None and "\n" not in str(caught.value)
    with pytest.raises(FileNotFoundError):
        fevq.open("none.fevq")
    with pytest.warns(fevq.FevqWarning, match="lost"), fevq.open(data, salvage=True) as file:
        assert 0 < np.isnan(file.read()).mean() < 1


def test_surprises_draw_warnings_and_progress_is_told(x):
    x[::7, 3] = -9999
    seen = []
    with pytest.warns(fevq.FevqWarning, match="missing=-9999"):
        fevq.compress(x, bits=4, progress=seen.append, exact=[])
    assert seen[-1] == 1


def test_a_sweep_gains_six_decibels_a_bit(x):
    low, high = fevq.sweep(x, bits=[5, 3], queries=x[:20])
    assert high.snr_db - low.snr_db == pytest.approx(12, abs=0.3) and low.recall < high.recall
    assert fevq.compare(x, fevq.decompress(fevq.compress(x, bits=3))).snr_db == pytest.approx(
        low.snr_db
    )
