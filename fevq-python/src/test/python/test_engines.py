import itertools
import pickle

import numpy as np
import pandas
import pytest

import fevq


def test_search_agrees_with_numpy_on_the_decoded_rows(x):
    model = pickle.loads(pickle.dumps(fevq.VectorModel.train(x, bits=4, effort="fast")))
    codes = model.encode(x)
    distances = np.linalg.norm(x[:9, None] - model.decode(codes)[::2], axis=2)
    with fevq.open(fevq.compress(x, model=model)) as file:
        for store in (codes, file):
            scores, rows = model.search(
                store, x[:9], 5, similarity="euclidean", only=np.arange(0, 600, 2), shortlist=600
            )
            assert np.array_equal(rows, 2 * distances.argsort()[:, :5])
            assert np.allclose(scores, np.sort(distances)[:, :5], atol=1e-4)
    with pytest.raises(ValueError, match="value 0 of query 0 is nan"):
        model.search(codes, x[0] * np.nan)


def test_allocation_agrees_with_brute_force():
    random = np.random.default_rng(3)
    frame = pandas.DataFrame(
        {
            "group": np.repeat(range(4), 3),
            "option": list("abc") * 4,
            "cost": random.integers(1, 9, 12) / 10,
            "value": random.integers(0, 50, 12),
        },
        index=range(100, 112),
    )
    plans = [
        frame.iloc[list(rows)] for rows in itertools.product([0, 1, 2], [4], [6, 7, 8], [9, 10, 11])
    ]
    plan = fevq.allocate(frame, 1.4, pin={1: "b"}, frontier=True)
    assert plan.objective == max(p["value"].sum() for p in plans if p["cost"].sum() < 1.401)
    assert (
        plan.status == "optimal"
        and plan.rows["value"].sum() == plan.objective in plan.frontier["value"].values
    )
    frame.loc[105, "cost"] = np.nan
    with pytest.raises(ValueError, match="row 105, column cost: the cell is empty"):
        fevq.allocate(frame, 2)


def test_a_constellation_counts_as_brute_force_does_and_carries_a_message():
    inside = [s for s in itertools.product((1, 3, 5, 7), repeat=4) if np.dot(s, s) <= 60]
    small = pickle.loads(pickle.dumps(fevq.Constellation(8, 4, max_energy=60)))
    assert [tuple(small.sequence(i)) for i in range(small.count)] == inside and small.index(
        inside[9]
    ) == 9
    shaped = fevq.Constellation(8, 96, bits=168)
    symbols = shaped.encode(b"fevq" * 99)
    assert (
        shaped.decode(symbols + np.random.default_rng(4).uniform(-0.9, 0.9, symbols.shape))
        == b"fevq" * 99
    )
    assert all(rates["block_error_rate"] == 0 for rates in small.simulate(40, 50).values())


def test_a_quantizer_gives_the_snr_that_it_foretold(x):
    design = fevq.Quantizer.design("gaussian", length=16, levels=4, bits=1.5)
    design.save("q.json")
    back = fevq.decompress(fevq.compress(x, quantizer=fevq.Quantizer.load("q.json")))
    assert fevq.compare(x, back).snr_db == pytest.approx(design.evaluate(method="lp"), abs=0.3)


def test_calibration_serves_a_small_network():
    random = np.random.default_rng(5)
    layers = {"up": random.standard_normal((256, 80)), "down": random.standard_normal((80, 256))}
    inputs = random.standard_normal((4000, 80)).cumsum(1)
    hidden = np.maximum(inputs @ layers["up"].T, 0)
    moments = {
        name: seen[:3000].T @ seen[:3000] for name, seen in (("up", inputs), ("down", hidden))
    }

    def snr(calibration):
        back = fevq.decompress(fevq.compress(layers, bits=4, calibration=calibration))
        outputs = np.maximum(inputs[3000:] @ back["up"].T, 0) @ back["down"].T
        return fevq.compare(hidden[3000:] @ layers["down"].T, outputs).snr_db

    assert snr(moments) > snr(None) + 8
