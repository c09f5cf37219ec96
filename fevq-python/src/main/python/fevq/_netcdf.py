"""`fevq compress` and `fevq decompress` for netCDF files."""

import argparse
import json
import math
import os
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any, NoReturn

import netCDF4
import xarray

from fevq import _datasets
from fevq._jvm import FevqWarning
from fevq.xarray import Backend


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"fevq: {message} (for a netCDF file)\n")


def _parsed(args: list[str]) -> dict[str, Any]:
    parser = _Parser(allow_abbrev=False, add_help=False)
    parser.add_argument("input", type=Path)
    parser.add_argument("-o", "--output", type=Path)
    parser.add_argument("-f", "--force", action="store_true")
    parser.add_argument("--json", action="store_true")
    if args[0] == "compress":
        for flag in ("--bits", "--snr", "--max-error", "--max-relative-error", "--missing"):
            parser.add_argument(flag, type=float)
        for flag in ("--block-rows", "--relative", "--threads"):
            parser.add_argument(flag, type=int)
        for flag in ("--size", "--effort", "--transform", "--importance"):
            parser.add_argument(flag)
        for flag in ("--even", "--verify"):
            parser.add_argument(flag, action="store_true")
        parser.add_argument("--exact", action="append")
    flags = vars(parser.parse_args(args[1:]))
    goals = ("bits", "size", "snr", "max_error", "max_relative_error")
    if args[0] == "compress" and all(flags[goal] is None for goal in goals):
        parser.error("give one of --bits, --size, --snr, --max-error and --max-relative-error")
    return flags


def _compress(source: Path, target: Path, flags: dict[str, Any]) -> tuple[dict[str, Any], str]:
    with netCDF4.Dataset(source) as file:
        model = file.data_model
        if file.groups:
            raise ValueError(
                f"its group {next(iter(file.groups))} would be lost; save each on its own"
            )
    # Times and coordinates stay as the file has them, so that they return exactly so.
    raw: dict[str, Any] = {"decode_times": False, "decode_timedelta": False, "decode_coords": False}
    with xarray.open_dataset(source, engine="netcdf4", **raw) as dataset:
        dataset.encoding["format"] = model
        force, verify = flags.pop("force"), flags.pop("verify")
        arrays = _datasets.write(
            dataset, target, flags, force=force, verify=verify, progress=None, decoded=False
        )
        values = sum(dataset[name].size for name in arrays)
    size, lossy = target.stat().st_size, {n: a for n, a in arrays.items() if a.max_error > 0}
    worst = min(lossy, key=lambda name: lossy[name].variance_snr_db, default=None)
    fields = {
        "bytes": size,
        "input_bytes": source.stat().st_size,
        "values": values,
        "bits_per_value": 8 * size / max(1, values),
        "worst": worst and {"name": worst, "snr_db": _finite(lossy[worst].variance_snr_db)},
        "arrays": [
            {
                "name": n,
                "method": a.method,
                "bytes": a.bytes,
                "snr_db": _finite(a.snr_db),
                "max_error": a.max_error,
            }
            for n, a in arrays.items()
        ],
    }
    lines = [
        f"  {n}: SNR {a.snr_db:.2f} dB, largest error {a.max_error:.4g}" for n, a in lossy.items()
    ]
    return fields, "\n".join([f"{fields['input_bytes']:,} -> {size:,} bytes", *lines])


def _finite(number: float) -> float | None:
    return number if math.isfinite(number) else None


def _decompress(source: Path, target: Path, flags: dict[str, Any]) -> tuple[dict[str, Any], str]:
    if target.exists() and not flags["force"]:
        raise FileExistsError(0, "it exists already", str(target))
    with (
        Backend().open_dataset(source, decode_times=False, decode_coords=False) as dataset,
        tempfile.TemporaryDirectory(prefix=".fevq-", dir=target.parent) as folder,
    ):
        for variable in dataset.variables.values():
            # Otherwise xarray adds a fill value where the file had none.
            if "_FillValue" not in variable.attrs:
                variable.encoding.setdefault("_FillValue", None)
        model = dataset.encoding.get("format", "NETCDF4")
        dataset.to_netcdf(
            Path(folder, "out.nc"), format=model.removesuffix("_OFFSET"), engine="netcdf4"
        )
        os.replace(Path(folder, "out.nc"), target)
    return {"bytes": target.stat().st_size}, f"{target.stat().st_size:,} bytes"


def main(args: list[str]) -> int:
    flags = _parsed(args)
    source, as_json, compresses = flags.pop("input"), flags.pop("json"), args[0] == "compress"
    target = flags.pop("output") or source.with_suffix(".fevq" if compresses else ".nc")
    try:
        if compresses and target.suffix.lower() == source.suffix.lower():
            raise ValueError(f"this command writes a .fevq file; choose another name than {target}")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", FevqWarning)
            fields, text = (_compress if compresses else _decompress)(source, target, flags)
    except FileExistsError as fault:
        message = f"{fault.filename}: it exists already; give --force to replace it"
    except OSError as fault:
        message = f"{fault.filename or source}: {fault.strerror or fault}"
    except (ValueError, RuntimeError) as fault:
        message = f"{source}: {' '.join(str(fault).removeprefix(f'{source}: ').split())}"
    except KeyboardInterrupt:
        return 130
    else:
        for warning in caught:
            print(f"fevq: warning: {source}: {warning.message}", file=sys.stderr)
        print(
            json.dumps({"output": str(target), **fields})
            if as_json
            else f"{source} -> {target}: {text}"
        )
        return 0
    print(f"fevq: {message}", file=sys.stderr)
    return 1
