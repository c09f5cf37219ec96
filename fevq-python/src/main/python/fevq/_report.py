"""What compressing came to, and what the user should be told of it."""

from dataclasses import dataclass

from fevq._jvm import Java, java, warn

_ADVICE = {
    "IDENTIFIERS": "max_error=0 or exact= keeps them",
    "COORDINATES": "max_error=0 or exact= keeps them",
    "ZEROS": "give it more bits, or a bound with max_error=",
    "SMALL_ARRAY": "give more bits, or name it in exact=",
    "UNLIKE_SLICES": "relative={axis} judges each by its own spread",
    "UNUSED_CALIBRATION": "it is ignored",
    "UNCALIBRATED": "it was coded by its own error",
}


@dataclass(frozen=True)
class Distortion:
    """How far one array is from another. The SNR is infinite if they are equal."""

    snr_db: float
    max_error: float


@dataclass(frozen=True)
class ArrayReport(Distortion):
    """One array's part of a file. `variance_snr_db` is not flattered by a large offset."""

    method: str
    bytes: int
    variance_snr_db: float


@dataclass(frozen=True)
class Report(Distortion):
    """A file's size and its error, measured on every value; `worst` names an array."""

    bytes: int
    bits_per_value: float
    arrays: dict[str, ArrayReport]
    worst: str | None


@dataclass(frozen=True)
class SweepPoint(Distortion):
    """What one rate gives. `recall` is the recall@10, if there were queries."""

    bits: float
    bytes: int
    recall: float | None


def measures(distortion: Java) -> tuple[float, float]:
    return float(distortion.snrDb()), float(distortion.maxError())


def report_of(report: Java, dataset: Java) -> Report:
    data = {
        str(a.info().name()): a.info().values() for a in java("formats.ArrayFile").data(dataset)
    }
    arrays = {
        str(item.info().name()): ArrayReport(
            *measures(item.distortion()),
            str(item.method()),
            int(item.bytes()),
            float(item.distortion().varianceSnrDb()),
        )
        for item in report.arrays()
        if str(item.info().name()) in data
    }
    worst = report.worst().orElse(None)
    return Report(
        *measures(report.distortion()),
        int(report.bytes()),
        float(8 * report.bytes() / max(1, sum(data.values()))),
        arrays,
        None if worst is None else str(worst.info().name()),
    )


def _place(info: Java) -> str:
    return f"array {info.name()}: " if str(info.name()) else ""


def warn_about(report: Java) -> None:
    for item in report.arrays():
        if (fill := item.suspectedFill()).isPresent():
            value = float(fill.getAsDouble())
            warn(
                f"{_place(item.info())}{value:g} looks like a mark for missing data and spoils "
                f"the values near it; if it is, give missing={value!r}"
            )
    for warning in report.warnings():
        advice = _ADVICE[str(warning.kind().name())].format(axis=warning.axis().orElse(0))
        warn(f"{_place(warning.array())}{warning.message()}; {advice}")
