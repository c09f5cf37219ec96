"""Gathers a PyTorch model's calibration, and loads a .fevq file as a state dict.

moments = fevq.torch.moments(model, batches, checkpoint=folder)
fevq.save("model.fevq", folder, bits=3.5, calibration=moments)
model.load_state_dict(fevq.torch.load_state_dict("model.fevq", like=model))
"""

import json
import os
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from fevq._arrays import NARROW_FLOATS
from fevq._file import File, Source
from fevq._jvm import PathLike

__all__ = ["load_state_dict", "moments"]

# A table that is both looked up and multiplied by gets this share of a typical input's variance
# added to each, since a look-up needs every value and not just those that the inputs show.
_LOOKUP_SHARE = float(os.environ.get("LS", 0.3))


class _Gatherer:
    """Sums the products of each layer's inputs. Layers that get the same tensor share the work."""

    def __init__(self) -> None:
        self.sums: dict[Any, Any] = {}
        self.counts: dict[Any, int] = {}
        self.mask: Any = None
        self._last: tuple[Any, int, Any, int] | None = None

    def see(self, layer: Any, inputs: tuple[Any, ...]) -> None:
        given = inputs[0]
        if self._last is None or self._last[0] is not given or self._last[1] != given._version:
            padded = self.mask is not None and given.shape[:-1] == self.mask.shape
            rows = (given[self.mask] if padded else given.reshape(-1, given.shape[-1])).float()
            self._last = given, given._version, rows.T @ rows, len(rows)
        _, _, products, count = self._last
        known = self.sums.get(layer)
        self.sums[layer] = products.clone() if known is None else known.add_(products)
        self.counts[layer] = self.counts.get(layer, 0) + count


def _is_transposed(layer: Any) -> bool:
    """GPT-2's Conv1D is a linear layer whose weight has the inputs first."""
    return type(layer).__name__ == "Conv1D"


def _aliases(model: Any) -> dict[int, list[str]]:
    """Each tensor's names, as the model has them and as its checkpoints may."""
    prefix = f"{getattr(model, 'base_model_prefix', '')}."
    names: dict[int, list[str]] = {}
    for name, tensor in model.state_dict(keep_vars=True).items():
        names.setdefault(id(tensor), []).extend([name, name.removeprefix(prefix), prefix + name])
    return names


def _tensor_names(checkpoint: PathLike) -> set[str]:
    path = Path(checkpoint)
    names: set[str] = set()
    for shard in path.glob("*.safetensors") if path.is_dir() else [path]:
        with shard.open("rb") as file:
            names.update(json.loads(file.read(int.from_bytes(file.read(8), "little"))))
    return names


def moments(
    model: torch.nn.Module, batches: Iterable[Any], *, checkpoint: PathLike | None = None
) -> dict[str, NDArray[np.float32]]:
    """Runs a model on some batches, and returns the second moments of its linear layers' inputs.

    Give the result as `calibration=`, or save it with `safetensors.numpy.save_file` for the
    command line. Some ten times the widest layer's inputs in tokens is enough.

    Args:
        batches: Each is a dict of the model's keyword arguments, a tuple of its arguments, or a
            tensor. Tokens that an `attention_mask` leaves out do not count.
        checkpoint: The folder or file to be compressed, if its tensors' names may differ from the
            model's, as GPT-2's do.
    """
    gatherer, modes = _Gatherer(), {part: part.training for part in model.modules()}
    layers = [m for m in model.modules() if isinstance(m, torch.nn.Linear) or _is_transposed(m)]
    with ExitStack() as stack, torch.no_grad():
        for part, training in modes.items():
            stack.callback(setattr, part, "training", training)
        model.eval()
        for layer in layers:
            stack.callback(layer.register_forward_pre_hook(gatherer.see).remove)
        for batch in batches:
            mask = batch.get("attention_mask") if isinstance(batch, Mapping) else None
            gatherer.mask = None if mask is None else mask.bool()
            if isinstance(batch, Mapping):
                model(**batch)
            else:
                model(*(batch if isinstance(batch, tuple | list) else (batch,)))
    if not gatherer.sums:
        raise ValueError("no linear layer got any input; are there no batches?")
    aliases, stored = _aliases(model), None if checkpoint is None else _tensor_names(checkpoint)
    tables = {id(m.weight) for m in model.modules() if isinstance(m, torch.nn.Embedding)}
    found: dict[str, NDArray[np.float32]] = {}
    for layer, total in gatherer.sums.items():
        mean = total.div_(max(1, gatherer.counts[layer])).cpu().numpy()
        if id(layer.weight) in tables:
            np.fill_diagonal(mean, mean.diagonal() + _LOOKUP_SHARE * np.median(mean.diagonal()))
        for name in [n for n in aliases.get(id(layer.weight), []) if stored is None or n in stored][
            :1
        ]:
            key = name + (".T" if _is_transposed(layer) else "")
            found[key] = found[key] + mean if key in found else mean
    return found


def load_state_dict(
    source: Source, *, like: torch.nn.Module | None = None
) -> dict[str, torch.Tensor]:
    """Decodes a .fevq file of tensors, each in its own type.

    With `like`, the result has that model's names, and a tied tensor stands under each of them.
    """
    tensors = {}
    with File(source) as file:
        for name, array in file.arrays.items():
            if array.stored_type in NARROW_FLOATS:
                raw = torch.from_numpy(array._all_bytes(False))
                tensors[name] = raw.view(getattr(torch, array.stored_type)).reshape(array.shape)
            else:
                tensors[name] = torch.from_numpy(array.read(progress=False))
    if like is None:
        return tensors
    aliases = _aliases(like)
    return {
        name: tensors[alias]
        for name, tensor in like.state_dict(keep_vars=True).items()
        for alias in [n for n in [name, *aliases[id(tensor)]] if n in tensors][:1]
    }
