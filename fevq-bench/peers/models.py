"""Judges compressed models by what they compute, beside ggml with an importance matrix.

Usage: models.py LLAMA_JAR CHART.svg. Needs Debian's jargon-text. The first half of that text
calibrates both tools, and the second half judges them.
"""

import gzip
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import safetensors.torch
import torch
import transformers
from ggml import Floats, Ggml
from huggingface_hub import hf_hub_download

import fevq
import fevq.torch
from fevq._jvm import guarded, java

TEXT = Path("/usr/share/doc/jargon-text/jargon.txt.gz")
RATES = (2.5, 3.5, 4.5, 6)
TRACED = 8
# The type of the layers and that of the embedding tables, which llama.cpp keeps finer.
MIXES = (
    ("Q2_K", "Q2_K"),
    ("IQ3_S", "IQ3_S"),
    ("IQ4_XS", "IQ4_XS"),
    ("Q4_K", "Q4_K"),
    ("Q4_K", "Q6_K"),
    ("Q5_K", "Q5_K"),
    ("Q6_K", "Q6_K"),
)

Points = list[tuple[float, float]]


class Subject:
    """A model, with text cut into passages of one length."""

    NAME: str
    COLUMNS: str
    LENGTH: int
    CALIBRATING: int
    JUDGING: int

    def __init__(self, loader: Any) -> None:
        self.file = Path(hf_hub_download(self.NAME, "model.safetensors"))
        self.model = loader.from_pretrained(self.NAME, dtype=torch.float32).eval()
        self.values = sum(tensor.numel() for tensor in self.model.parameters())
        self.tokenizer = transformers.AutoTokenizer.from_pretrained(self.NAME)
        with gzip.open(TEXT, "rt") as text:
            ids = self.tokenizer(" ".join(text.read().split()))["input_ids"]
        passages = self.framed(torch.tensor(ids).unfold(0, self.LENGTH, self.LENGTH))
        half = len(passages) // 2
        self.seen = passages[: half : half // self.CALIBRATING][: self.CALIBRATING]
        self.unseen = passages[half :: half // self.JUDGING][: self.JUDGING]
        self.expected = self.outputs()

    def framed(self, passages: Any) -> Any:
        return passages

    def outputs(self) -> list[Any]:
        raise NotImplementedError

    def judge(self) -> tuple[float, str]:
        """The figure to draw, and the cells of a row."""
        raise NotImplementedError


class Language(Subject):
    NAME = "HuggingFaceTB/SmolLM2-135M"
    COLUMNS = "perplexity | KL divergence"
    LENGTH, CALIBRATING, JUDGING = 512, 32, 8

    def outputs(self) -> list[Any]:
        return [self.model(ids[None]).logits[0].log_softmax(-1) for ids in self.unseen]

    def judge(self) -> tuple[float, str]:
        losses, divergences = [], []
        for ids, before, after in zip(self.unseen, self.expected, self.outputs(), strict=True):
            losses.append(torch.nn.functional.nll_loss(after[:-1], ids[1:]).item())
            divergences.append((before.exp() * (before - after)).sum(-1).mean().item())
        divergence = float(np.mean(divergences))
        return divergence, f"{np.exp(np.mean(losses)):.1f} | {divergence:.4f}"


class Embedder(Subject):
    NAME = "sentence-transformers/all-MiniLM-L6-v2"
    COLUMNS = "SNR of the embeddings, dB | worst"
    LENGTH, CALIBRATING, JUDGING = 62, 256, 128

    def framed(self, passages: Any) -> Any:
        started = torch.nn.functional.pad(passages, (1, 0), value=self.tokenizer.cls_token_id)
        return torch.nn.functional.pad(started, (0, 1), value=self.tokenizer.sep_token_id)

    def outputs(self) -> list[Any]:
        return [torch.nn.functional.normalize(self.model(self.unseen).last_hidden_state.mean(1))]

    def judge(self) -> tuple[float, str]:
        errors = (self.outputs()[0] - self.expected[0]).square().sum(1).numpy()
        mean, worst = -10 * np.log10([errors.mean(), errors.max()])
        return float(mean), f"{mean:.1f} | {worst:.1f}"


def report(subject: Subject, tool: str, size: int, seconds: float) -> tuple[float, float]:
    bits, (figure, cells) = 8 * size / subject.values, subject.judge()
    print(f"| {tool} | {bits:.2f} | {cells} | {seconds:.0f} |", flush=True)
    return bits, figure


def with_fevq(subject: Subject, path: Path, bits: float, **options: Any) -> tuple[float, float]:
    start = time.perf_counter()
    fevq.save(path, subject.file, size=int(bits * subject.values / 8), force=True, **options)
    seconds = time.perf_counter() - start
    subject.model.load_state_dict(fevq.torch.load_state_dict(path, like=subject.model))
    tool = ", ".join(["fevq", *options])
    return report(subject, tool, path.stat().st_size, seconds)


def with_ggml(subject: Subject, ggml: Ggml, moments: dict[str, Floats]) -> Points:
    """Only the tensors count: matrices in their types, and the rest at 16 bits."""
    original = {k: v.float() for k, v in safetensors.torch.load_file(subject.file).items()}
    done: dict[tuple[str, str], tuple[Floats, int, float]] = {}
    points = []
    for layers, tables in MIXES:
        state, size, seconds = dict(original), 0, 0.0
        for name, tensor in original.items():
            if tensor.ndim < 2 or len(tensor) < 16:
                size += 2 * tensor.numel()
                continue
            kind = tables if "embed" in name else layers
            if (name, kind) not in done:
                importance = moments[name].diagonal() if name in moments else None
                start = time.perf_counter()
                values, coded = ggml.through(kind, tensor.numpy(), importance)
                done[name, kind] = values, coded, time.perf_counter() - start
            values, coded, took = done[name, kind]
            state[name], size, seconds = torch.from_numpy(values), size + coded, seconds + took
        subject.model.load_state_dict(state, strict=False)
        mix = layers if layers == tables else f"{layers}, tables {tables}"
        points.append(report(subject, f"ggml {mix}", size, seconds))
    return points


def decoding_ratio(calibrated: Path, plain: Path) -> float:
    seconds: dict[Path, list[float]] = {calibrated: [], plain: []}
    for path in [calibrated, plain] * 3:
        start = time.perf_counter()
        fevq.torch.load_state_dict(path)
        seconds[path].append(time.perf_counter() - start)
    return min(seconds[calibrated]) / min(seconds[plain])


def race(subject: Subject, ggml: Ggml, folder: Path) -> dict[str, Points]:
    start = time.perf_counter()
    batches = subject.seen.split(1024 // subject.LENGTH)
    moments = fevq.torch.moments(subject.model, batches, checkpoint=subject.file)
    seconds = time.perf_counter() - start
    print(f"\n{subject.NAME}: moments of {subject.seen.numel():,} tokens in {seconds:.0f} s")
    start = time.perf_counter()
    weights = fevq.torch.importance(subject.model, batches[::TRACED], checkpoint=subject.file)
    print(f"Importance from one in {TRACED} of them in {time.perf_counter() - start:.0f} s\n")
    print(f"| tool | bits | {subject.COLUMNS} | seconds |\n|---|--:|--:|--:|--:|")
    if isinstance(subject, Language):
        report(subject, "the original", subject.file.stat().st_size, 0)
    series = {"fevq": [with_fevq(subject, folder / "plain", 3.5)]}
    with_fevq(subject, folder / "3.5", 3.5, calibration=moments)
    series["fevq, calibration and importance"] = [
        with_fevq(subject, folder / str(bits), bits, calibration=moments, importance=weights)
        for bits in RATES
    ]
    series["ggml, importance matrix"] = with_ggml(subject, ggml, moments)
    ratio = decoding_ratio(folder / "3.5", folder / "plain")
    print(f"\nAt 3.5 bits the calibrated file takes {ratio:.2f} times as long to decode.")
    return series


@guarded
def draw(series: dict[str, Points], path: str) -> None:
    title = "SmolLM2-135M on unseen text"
    chart = java("chart.Chart")(title, "bits a weight", "KL divergence").logarithmic()
    for name, points in series.items():
        chart.add(
            name, java("chart.Chart").Style.LINE_AND_POINTS, *np.array(sorted(points)).T.copy()
        )
    with java("java.io.FileOutputStream")(path) as out:
        chart.writeTo(out)


def main(jar: str, chart: str) -> None:
    transformers.logging.set_verbosity_error()
    transformers.logging.disable_progress_bar()
    warnings.simplefilter("ignore", fevq.FevqWarning)
    ggml = Ggml(Path(jar))
    with tempfile.TemporaryDirectory() as folder, torch.no_grad():
        draw(race(Language(transformers.AutoModelForCausalLM), ggml, Path(folder)), chart)
        race(Embedder(transformers.AutoModel), ggml, Path(folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
