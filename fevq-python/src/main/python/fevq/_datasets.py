"""An xarray Dataset as a .fevq file: an array for each variable, and the rest as metadata."""

import json
import math
from collections.abc import Hashable, Mapping
from contextlib import ExitStack
from fnmatch import fnmatchcase
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import numpy as np
import xarray

from fevq._arrays import AnyArray
from fevq._compress import save
from fevq._file import File
from fevq._jvm import PathLike, guarded, java, path_of, warn
from fevq._options import GOALS, Options, check_names, quantity
from fevq._report import ArrayReport
from fevq._tagged import tagged
from fevq._work import Progress, run

KEY = "xarray"

# What says how a netCDF file stores a variable; the rest of an encoding is about one file.
_KEPT_ENCODING = (
    "dtype",
    "scale_factor",
    "add_offset",
    "_FillValue",
    "missing_value",
    "_Unsigned",
    "units",
    "calendar",
    "coordinates",
    "grid_mapping",
    "bounds",
    "char_dim_name",
    "_Encoding",
    "zlib",
    "complevel",
    "shuffle",
    "fletcher32",
    "chunksizes",
    "unlimited_dims",
    "format",
)
_CELL_FIELDS = ("bounds", "climatology")


def _encoding(encoding: Mapping[Any, Any]) -> dict[str, Any]:
    kept = {key: encoding[key] for key in _KEPT_ENCODING if key in encoding}
    if "dtype" in kept and (dtype := np.dtype(kept.pop("dtype"))).kind in "biufS":
        kept["dtype"] = dtype
    return kept


def _stored(name: str, variable: xarray.Variable) -> tuple[AnyArray | None, dict[str, Any]]:
    """A variable's array, if it has one, and its entry in the metadata."""
    entry = {
        "dims": variable.dims,
        "attrs": variable.attrs,
        "encoding": _encoding(variable.encoding),
    }
    values = np.asarray(variable.values)
    if values.dtype.kind not in "OT":
        return values, entry
    if values.size and hasattr(values.flat[0], "calendar"):
        coded = xarray.coders.CFDatetimeCoder().encode(xarray.Variable(variable.dims, values), name)
        return coded.values, {**entry, "calendar": coded.attrs}
    return None, {**entry, "objects": values.reshape(-1).tolist(), "shape": values.shape}


def _is_measured(name: str, dataset: xarray.Dataset) -> bool:
    """Coordinates, their bounds, times, and whole numbers that xarray read as floats are not."""
    variable = dataset.variables[name]
    notes = [{**other.attrs, **other.encoding} for other in dataset.variables.values()]
    own = {**variable.attrs, **variable.encoding}
    counts = np.dtype(own.get("dtype", float)).kind in "iub" and "scale_factor" not in own
    return (
        name in dataset.data_vars
        and variable.dtype.kind in "fc"
        and not counts
        and " since " not in str(own.get("units", ""))
        and not any(str(note.get(field)) == name for note in notes for field in _CELL_FIELDS)
    )


def _options_for(name: str, variable: xarray.Variable, given: Mapping[str, Any]) -> dict[str, Any]:
    by_name = {key: v[name] for key, v in given.items() if isinstance(v, Mapping) and name in v}
    has_goal = any(goal in by_name for goal in GOALS)
    common = {key: v for key, v in given.items() if not isinstance(v, Mapping)}
    options = {key: v for key, v in common.items() if not (has_goal and key in GOALS)} | by_name
    if not any(goal in options for goal in GOALS):
        options["max_error"] = 0
    fill = variable.attrs.get("_FillValue", variable.attrs.get("missing_value"))
    if fill is not None and np.size(fill) == 1 and np.isfinite(fill):
        options.setdefault("missing", float(np.asarray(fill).item()))
    packed = np.dtype(variable.encoding.get("dtype", float)).kind in "iu"
    if (
        packed
        and options.get("max_error")
        and (unit := abs(float(variable.encoding["scale_factor"])))
    ):
        # Packing the variable again rounds it to whole units, which must not pass the bound.
        options["max_error"] = min(
            options["max_error"], (options["max_error"] // unit + 0.45) * unit
        )
    if options.get("relative") is not None and variable.ndim < 2:
        del options["relative"]
    return options


class _Plan:
    """The variables in groups of equal options, each of which is compressed as one file."""

    def __init__(self, dataset: xarray.Dataset, options: Mapping[str, Any]) -> None:
        given = {key: value for key, value in options.items() if value is not None}
        check_names(given)
        if not any(goal in given for goal in GOALS):
            raise ValueError("give bits, size, snr, max_error or max_relative_error")
        exact, self.importance = given.pop("exact", ()), given.pop("importance", None)
        globs = [exact] if isinstance(exact, str) else list(exact)
        named = {name for value in given.values() if isinstance(value, Mapping) for name in value}
        for name in named - set(dataset.data_vars):
            raise ValueError(f"there is no data variable named {name!r}")
        for glob in globs:
            if not any(fnmatchcase(str(name), glob) for name in dataset.variables):
                warn(f'no variable matches "{glob}"')
        self.entries: dict[Hashable, dict[str, Any]] = {}
        self.exact: dict[str, AnyArray] = {}
        self.groups: dict[tuple[tuple[str, Any], ...], dict[str, AnyArray]] = {}
        self.size = None if isinstance(size := given.get("size"), Mapping) else size
        for name, variable in dataset.variables.items():
            if not isinstance(name, str):
                raise ValueError(f"a variable's name must be a string, not {name!r}")
            if name in dataset.xindexes and len(dataset.xindexes.get_all_coords(name)) > 1:
                raise ValueError(f"{name} is part of a MultiIndex; call reset_index first")
            values, self.entries[name] = _stored(name, variable)
            if values is None:
                continue
            if _is_measured(name, dataset) and not any(fnmatchcase(name, glob) for glob in globs):
                own = _options_for(name, variable, given)
                own["shares_size"] = "size" in own and self.size is not None
                self.groups.setdefault(tuple(sorted(own.items())), {})[name] = values
            else:
                self.exact[name] = values


@guarded
def write(
    dataset: xarray.Dataset,
    path: PathLike,
    options: Mapping[str, Any],
    *,
    force: bool,
    verify: bool,
    progress: Progress,
    decoded: bool = True,
) -> dict[str, ArrayReport]:
    """Without `decoded`, times and coordinates are still as a netCDF file has them."""
    plan = _Plan(dataset, options)
    structure = {
        "variables": plan.entries,
        "coords": list(dataset.coords),
        "attrs": dataset.attrs,
        "encoding": _encoding(dataset.encoding),
        "decoded": decoded,
    }
    metadata = java("java.util.Map").of(KEY, json.dumps(tagged(structure, "the dataset")))
    with java("formats.OutputFile").create(path_of(path), force) as out, ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="fevq")))
        files = java("java.util.ArrayList")()
        reports: dict[str, ArrayReport] = {}

        def add(arrays: Mapping[str, AnyArray], own: Mapping[str, Any]) -> None:
            part = folder / f"{len(files)}.fevq"
            reports.update(
                save(part, arrays, verify=verify, progress=progress, **cast(Options, own)).arrays
            )
            files.add(stack.enter_context(File(part))._java)

        add(plan.exact, {"max_error": 0})
        # Those that share a size come last, and each takes its part of what the others left.
        groups = sorted(plan.groups.items(), key=lambda group: dict(group[0])["shares_size"])
        for place, (key, arrays) in enumerate(groups):
            own = {**dict(key), "importance": plan.importance}
            if own.pop("shares_size"):
                left = math.floor(quantity(own["size"], "size")) - _joined_bytes(files, metadata)
                waiting = [sum(a.size for a in later.values()) for _, later in groups[place:]]
                own["size"] = max(0, left * waiting[0] // max(1, sum(waiting)))
            add(arrays, own)
        if plan.size is not None and _joined_bytes(files, metadata) > quantity(plan.size, "size"):
            raise ValueError(
                f"the size is too small; this takes {_joined_bytes(files, metadata)} bytes"
            )
        run("join", lambda w: java("codec.FevqFile").join(files, metadata, out.stream()), False)
        out.commit()
    return reports


def _joined_bytes(files: Any, metadata: Any) -> int:
    return int(java("python.Batches").joinedBytes(files, metadata))
