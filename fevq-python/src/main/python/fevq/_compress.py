"""Compressing, and measuring what it would do."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from typing import Literal, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from fevq._arrays import Sources, bytes_of, java_bytes
from fevq._jvm import Java, PathLike, constant, guarded, java, path_of, warn
from fevq._options import GOALS, Options, Settings
from fevq._report import Distortion, Report, SweepPoint, measures, report_of, warn_about
from fevq._work import Progress, run

Data: TypeAlias = ArrayLike | Mapping[str, ArrayLike] | PathLike

# Twice the training error.
_DRIFT_DB = 3


class _Job(ExitStack):
    """Some data and options, ready for the library."""

    def __init__(self, options: Options) -> None:
        super().__init__()
        self.sources = Sources()
        self.options = options

    def load(self, data: Data) -> tuple[Java, Settings]:
        settings = Settings(self.options, self.sources, self)
        kept: list[str] = []
        if isinstance(data, str | os.PathLike):
            lossless = 0 in (self.options.get("max_error"), self.options.get("max_relative_error"))
            tables = java("formats.TableOptions").DETECT.withSameText(lossless)
            tables = tables.withExact(java("python.Batches").exactIn(settings.weights))
            files, path = java("formats.ArrayFile"), path_of(data)
            file = run(
                "read",
                lambda w: self.enter_context(files.open(path, tables.withWarnings(w.listener()))),
                False,
            )
            dataset, kept = file.dataset(), [str(name) for name in file.keptColumns().keySet()]
        else:
            dataset = self.sources.dataset(data)
        settings.warn_of_slips(dataset, kept)
        return dataset, settings

    def write(self, data: Data, out: Java, progress: Progress) -> tuple[Java, Java]:
        dataset, settings = self.load(data)
        compressor = settings.compressor()
        report = run(
            "compress", lambda w: compressor.withProgress(w).compress(dataset, out), progress
        )
        warn_about(report)
        snr_db, model = float(report.distortion().snrDb()), self.options.get("model")
        bounded = any(self.options.get(k) is not None for k in ("max_error", "max_relative_error"))
        if model and model.training_snr_db and snr_db < model.training_snr_db - _DRIFT_DB:
            warn(f"the SNR is {snr_db:.1f} dB, and was {model.training_snr_db:.1f} dB in training")
        elif snr_db < 1 and not bounded and self.options.get("calibration") is None:
            warn("the budget leaves almost nothing for the values")
        return report, dataset

    def verify(self, report: Java, dataset: Java, file: Java) -> None:
        model = self.options.get("model")
        with file:
            view = file if model is None else file.withModel(model._java)
            run("verify", lambda watch: report.verify(dataset, view), False)


@guarded
def compress(
    data: Data, *, verify: bool = False, progress: Progress = None, **options: Unpack[Options]
) -> bytes:
    """Returns the bytes of a .fevq file.

    Args:
        data: An array of any type, order and strides; a dict of them, whose floats share the
            budget while its other arrays stay exact; or the path of a file or a model's folder.
        verify: Decodes the result and compares it with the input.
        progress: A function that gets the fraction done, or whether to draw a bar. By default
            long work draws one on a terminal or in a notebook.
        **options: The goal and the other `Options`.
    """
    with _Job(options) as job:
        out = java("python.Collected")()
        report, dataset = job.write(data, out, progress)
        result = bytes_of(out)
        if verify:
            job.verify(report, dataset, java("codec.FevqFile").open(java_bytes(result)))
        return result


@guarded
def save(
    path: PathLike,
    data: Data,
    *,
    force: bool = False,
    verify: bool = False,
    progress: Progress = None,
    **options: Unpack[Options],
) -> Report:
    """Compresses into a file, which appears whole or not at all, and says what that came to.

    An existing file is replaced only with `force`. The rest is as in `compress`.
    """
    if (
        isinstance(data, str | os.PathLike)
        and os.path.exists(path)
        and os.path.samefile(data, path)
    ):
        raise ValueError(f"{os.fspath(path)}: the output would replace the input")
    with _Job(options) as job, java("formats.OutputFile").create(path_of(path), force) as file:
        report, dataset = job.write(data, file.stream(), progress)
        if verify:
            job.verify(report, dataset, java("codec.FevqFile").open(file.flush()))
        file.commit()
        return report_of(report, dataset)


@guarded
def sweep(
    data: Data,
    rates: Iterable[float] = (1, 2, 3, 4, 6, 8),
    *,
    queries: ArrayLike | None = None,
    similarity: Literal["euclidean", "cosine", "dot_product"] = "euclidean",
    progress: Progress = None,
    **options: Unpack[Options],
) -> list[SweepPoint]:
    """Returns size against error at several rates, which `bits=` may list too.

    With queries it also measures the recall@10 among the rows. `pandas.DataFrame` takes the result.
    """
    given: float | Sequence[float] | None = options.pop("bits", None)
    rates = sorted({float(rate) for rate in (rates if given is None else np.atleast_1d(given))})
    if any(options.get(goal) is not None for goal in GOALS):
        raise ValueError("a sweep tries rates, and takes no other goal")
    with _Job(options) as job:
        dataset, settings = job.load(data)
        trial = java("formats.Sweep").of(dataset)
        if queries is not None:
            arrays, asked = java("formats.ArrayFile").data(dataset), job.sources.array(queries)
            if len(arrays) != 1:
                raise ValueError(f"recall needs one array, and there are {len(arrays)}")
            nearness = constant("codec.Similarity", similarity, "similarity")
            recall = run(
                "search", lambda w: java("codec.Recall").of(arrays[0], asked, nearness), False
            )
            trial = trial.withRecall(recall)
        compressors = java("java.util.ArrayList")(
            [settings.compressor({"bits": rate}) for rate in rates]
        )
        points = run(
            "sweep", lambda w: java("python.Batches").sweep(trial, rates, compressors, w), progress
        )
        return [
            SweepPoint(
                *measures(point.report().distortion()),
                float(point.bits()),
                int(point.report().bytes()),
                float(point.recall().getAsDouble()) if point.recall().isPresent() else None,
            )
            for point in points
        ]


@guarded
def compare(original: ArrayLike, other: ArrayLike, *, missing: float | None = None) -> Distortion:
    """Measures the error of one array against another, leaving out NaN and a missing value."""
    sources, optional = Sources(), java("java.util.OptionalDouble")
    first, second = sources.array(original), sources.array(other)
    absent = optional.empty() if missing is None else optional.of(float(missing))
    found = run("compare", lambda w: java("codec.Distortion").between(first, second, absent), False)
    if found.mismatches():
        warn(f"at {found.mismatches()} places only one has NaN, an infinity or the missing value")
    return Distortion(*measures(found))


@guarded
def kernels() -> str:
    """Returns `vector` and its size in bits, or `scalar` and the reason."""
    return str(java("codec.Compressor").kernels())
