"""Saves xarray Datasets as .fevq files, which `xarray.open_dataset` then reads lazily.

fevq.xarray.save(dataset, "climate.fevq", bits=4, max_error={"temperature": 0.05})
"""

import json
import os
from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray
from xarray.backends import BackendArray, BackendEntrypoint, CachingFileManager
from xarray.core import indexing

from fevq import _datasets
from fevq._arrays import AnyArray
from fevq._file import Array, File
from fevq._jvm import PathLike
from fevq._report import ArrayReport
from fevq._tagged import untagged
from fevq._work import Progress

__all__ = ["Backend", "save"]


def save(
    dataset: xarray.Dataset,
    path: PathLike,
    *,
    force: bool = False,
    verify: bool = False,
    progress: Progress = None,
    **options: Any,
) -> dict[str, ArrayReport]:
    """Writes a Dataset, and returns what each variable came to.

    The keywords are `fevq.Options`, and each may be a dict by variable. A variable with a goal of
    its own is not under the common one, and one with neither is stored without loss. So are
    coordinates, their bounds, times, integers and text. Attributes and missing values return
    exactly. The variables are loaded into memory.
    """
    if isinstance(dataset, xarray.DataArray):
        raise ValueError("a Dataset is needed; call to_dataset on the DataArray")
    return _datasets.write(dataset, path, options, force=force, verify=verify, progress=progress)


class _LazyArray(BackendArray):
    def __init__(self, files: CachingFileManager[File], array: Array) -> None:
        self.files, self.name, self.shape, self.dtype = files, array.name, array.shape, array.dtype

    def __getitem__(self, key: indexing.ExplicitIndexer) -> Any:
        support = indexing.IndexingSupport.BASIC
        return indexing.explicit_indexing_adapter(key, self.shape, support, self._read)

    def _read(self, key: tuple[Any, ...]) -> AnyArray:
        with self.files.acquire_context() as file:
            return np.asarray(file[self.name][key])


def _variable(files: CachingFileManager[File], name: str, entry: dict[str, Any]) -> xarray.Variable:
    data: Any
    if "objects" in entry:
        data = np.fromiter(entry["objects"], object).reshape(entry["shape"])
    elif "calendar" in entry:
        coded = xarray.Variable(entry["dims"], files.acquire()[name].read(), entry["calendar"])
        data = xarray.coders.CFDatetimeCoder(use_cftime=True).decode(coded).values
    else:
        data = indexing.LazilyIndexedArray(_LazyArray(files, files.acquire()[name]))
    return xarray.Variable(entry["dims"], data, entry["attrs"], entry["encoding"])


def _open(path: str, mode: str) -> File:
    return File(path)


def _plain_structure(file: File) -> dict[str, Any]:
    """For a file that was not made from a Dataset."""
    entries = {
        name: {
            "dims": [f"{name or 'data'}_dim_{i}" for i in range(array.ndim)],
            "attrs": {},
            "encoding": {},
        }
        for name, array in file.arrays.items()
    }
    return {"variables": entries, "coords": [], "attrs": {}, "encoding": {}, "decoded": True}


class Backend(BackendEntrypoint):
    """What `xarray.open_dataset` uses for .fevq files."""

    description = "Opens .fevq files lazily"
    open_dataset_parameters = ("filename_or_obj", "drop_variables", "decode_times", "decode_coords")

    def guess_can_open(self, filename_or_obj: Any) -> bool:
        """Goes by the extension."""
        named = isinstance(filename_or_obj, str | os.PathLike)
        return named and str(os.fspath(filename_or_obj)).lower().endswith(".fevq")

    def open_dataset(
        self,
        filename_or_obj: Any,
        *,
        drop_variables: str | Iterable[str] | None = None,
        decode_times: Any = True,
        decode_coords: Any = True,
    ) -> xarray.Dataset:
        """The last two apply to a file that the command made from a netCDF file."""
        files = CachingFileManager(_open, os.path.abspath(filename_or_obj), mode="r")
        file = files.acquire()
        text = file.metadata.get(_datasets.KEY)
        structure = _plain_structure(file) if text is None else untagged(json.loads(text))
        dropped = {drop_variables} if isinstance(drop_variables, str) else set(drop_variables or ())
        variables = {
            name or "data": _variable(files, name, entry)
            for name, entry in structure["variables"].items()
            if name not in dropped
        }
        dataset = xarray.Dataset(variables, attrs=structure["attrs"])
        dataset = dataset.set_coords([name for name in structure["coords"] if name in variables])
        if not structure["decoded"] and (decode_times or decode_coords):
            dataset = xarray.decode_cf(
                dataset, decode_times=decode_times, decode_coords=decode_coords
            )
        dataset.encoding = structure["encoding"]
        dataset.set_close(files.close)
        return dataset
