import numpy as np
import pytest


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def x():
    return np.random.default_rng(1).standard_normal((600, 96), dtype="f4")


@pytest.fixture
def field():
    """A smooth grid with a missing corner."""
    values = np.random.default_rng(2).standard_normal((90, 130)).cumsum(0).cumsum(1).astype("f4")
    values[:5, :7] = np.nan
    return values
