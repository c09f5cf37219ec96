"""fevq beside the programs that its users run. The largest are tested only where installed."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import sigmf

import fevq

SPARK_JAR = Path(__file__).parents[4] / "fevq-spark/target/fevq-spark-all.jar"


def test_the_reference_reader_finds_a_cut_recordings_annotations(x):
    samples = x.view("c8").reshape(-1)
    samples.tofile("r.sigmf-data")
    meta = sigmf.SigMFFile(
        data_file="r.sigmf-data", global_info={"core:datatype": "cf32_le", "core:sample_rate": 1000}
    )
    meta.add_capture(0, {"core:frequency": 1e9})
    meta.add_capture(2000, {"core:frequency": 2e9, "core:datetime": "2020-01-01T00:00:00Z"})
    for start in (100, 2150, 2500, 2990, 5000):
        meta.add_annotation(start, 100)
    meta.archive("r.sigmf")
    fevq.save("r.fevq", "r.sigmf", max_error=0)
    subprocess.run(
        [
            sys.executable,
            "-m",
            "fevq",
            "decompress",
            "r.fevq",
            "--rows",
            "2200:3000",
            "-o",
            "cut.sigmf",
        ],
        check=True,
    )
    cut = sigmf.fromfile("cut.sigmf")
    cut.validate()
    spans = [(a["core:sample_start"], a["core:sample_count"]) for a in cut.get_annotations()]
    assert spans == [(0, 50), (300, 100), (790, 10)]
    assert np.array_equal(cut.read_samples(300, 100), samples[2500:2600])
    assert cut.get_captures() == [
        {
            "core:sample_start": 0,
            "core:frequency": 2e9,
            "core:global_index": 2200,
            "core:datetime": "2020-01-01T00:00:00.200Z",
        }
    ]


@pytest.mark.filterwarnings("ignore::fevq.FevqWarning")
def test_transformers_loads_a_calibrated_folder():
    torch, transformers = pytest.importorskip("torch"), pytest.importorskip("transformers")
    import fevq.torch

    torch.manual_seed(1)
    config = transformers.GPT2Config(vocab_size=300, n_positions=32, n_embd=64, n_layer=2, n_head=2)
    model = transformers.GPT2LMHeadModel(config).to(torch.bfloat16).eval()
    model.save_pretrained("model", max_shard_size="100KB")
    tokens = torch.randint(300, (40, 32))
    moments = fevq.torch.moments(model, tokens.split(8), checkpoint="model")
    assert len(moments) == 9 and moments["transformer.h.0.mlp.c_proj.weight.T"].shape == (256, 256)
    report = fevq.save("m.fevq", "model", bits=6, calibration=moments)
    layers = [report.arrays[name.removesuffix(".T")] for name in moments]
    assert sum(array.method == "calibrated" for array in layers) >= 8
    # A small layer is kept exactly where that is cheap.
    assert all(array.method == "calibrated" or array.max_error == 0 for array in layers)
    with fevq.open("m.fevq") as file:
        file.export("back")
    before = model(tokens).logits.float()
    model.load_state_dict(fevq.torch.load_state_dict("m.fevq", like=model))
    after = transformers.GPT2LMHeadModel.from_pretrained("back", dtype=torch.bfloat16)(
        tokens
    ).logits
    assert (
        torch.equal(after, model(tokens).logits) and (after - before).norm() < 0.1 * before.norm()
    )


def test_importance_is_the_effect_of_noise_in_each_layer():
    torch = pytest.importorskip("torch")
    import fevq.torch

    torch.manual_seed(1)
    model = torch.nn.Sequential(
        torch.nn.Embedding(500, 32),
        torch.nn.Linear(32, 200),
        torch.nn.ReLU(True),
        torch.nn.Linear(200, 8),
    ).requires_grad_(False)
    tokens = torch.randint(500, (4000,))
    weights, clean = fevq.torch.importance(model, tokens.split(1000)), model(tokens)
    ratios = []
    for name, weight in weights.items():
        values, errors = model.get_parameter(name), []
        for _ in range(20):
            noisy = {name: values + 0.01 * values.std() * torch.randn_like(values)}
            errors.append((torch.func.functional_call(model, noisy, tokens) - clean).square().sum())
        ratios.append(np.mean(errors) / values.numel() / weight)
    assert len(ratios) == 3 and max(ratios) < 1.4 * min(ratios) and model.training


def test_pyspark_gets_the_librarys_codes(x, monkeypatch):
    sql = pytest.importorskip("pyspark.sql")
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    model = fevq.VectorModel.untrained(96, 4)
    model.save("m.fevqm")
    settings = {
        "spark.jars": str(SPARK_JAR),
        "spark.driver.extraClassPath": str(SPARK_JAR),
        "spark.sql.extensions": "io.fevq.spark.SqlFunctions",
        "spark.ui.enabled": "false",
    }
    with sql.SparkSession.builder.master("local[1]").config(map=settings).getOrCreate() as spark:
        rows = spark.createDataFrame([(row,) for row in x[:5].tolist()], "v array<float>")
        found = rows.selectExpr(
            f"fevq_encode(v, '{Path('m.fevqm').absolute()}')", "fevq_compress(v, 'max_error', 0.1)"
        ).collect()
    assert [bytes(row[0]) for row in found] == [code.tobytes() for code in model.encode(x[:5])]
    assert abs(fevq.decompress(bytes(found[0][1])) - x[0]).max() <= 0.1
