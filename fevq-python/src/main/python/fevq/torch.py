"""Gathers a PyTorch model's calibration, and loads a .fevq file as a state dict.

moments = fevq.torch.moments(model, batches, checkpoint=folder)
fevq.save("model.fevq", folder, bits=3.5, calibration=moments)
model.load_state_dict(fevq.torch.load_state_dict("model.fevq", like=model))
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from fevq._arrays import NARROW_FLOATS
from fevq._file import File, Source
from fevq._jvm import PathLike

__all__ = ["importance", "load_state_dict", "moments"]

# A table that is both looked up and multiplied by gets this share of a typical input's variance
# added to each, since a look-up needs every value and not just those that the inputs show.
_LOOKUP_SHARE = 0.3
# The library judges a layer's error against its output's variance, in which an input counts as at
# most this many median ones.
_MOST_POWER = 4
# Four times the weight buys a bit, so no tensor gets more than 3 bits under the usual or 4 over it.
_LEAST_WEIGHT, _MOST_WEIGHT = 4.0**-3, 4.0**4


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


class _Tracer:
    """Sums the squares of each layer's inputs, and of the gradients at its outputs."""

    def __init__(self) -> None:
        self.powers: dict[Any, Any] = {}
        self.counts: dict[Any, int] = {}
        self.slopes: dict[Any, float] = {}
        self.outputs: list[tuple[Any, Any]] = []

    def see(self, layer: Any, inputs: tuple[Any, ...], output: Any) -> Any:
        if not isinstance(layer, torch.nn.Embedding):
            rows = inputs[0].detach().reshape(-1, inputs[0].shape[-1]).float()
            self.powers[layer] = self.powers.get(layer, 0) + rows.square().sum(0)
            self.counts[layer] = self.counts.get(layer, 0) + len(rows)
        self.outputs.append((layer, output if output.requires_grad else output.requires_grad_()))
        # The model may change what it gets in place.
        return output.clone()

    def trace(self, probe: Any) -> None:
        layers, outputs = zip(*self.outputs, strict=True)
        self.outputs.clear()
        slopes = torch.autograd.grad(probe, outputs, materialize_grads=True)
        for layer, slope in zip(layers, slopes, strict=True):
            self.slopes[layer] = self.slopes.get(layer, 0) + float(slope.float().square().sum())

    def effect(self, layer: Any) -> float:
        """What an error as large as the layer's output would do to the model's."""
        squares = layer.weight.detach().float().square()
        if layer not in self.powers:
            return self.slopes[layer] * float(squares.mean())
        powers = self.powers[layer] / self.counts[layer]
        counted = powers.clamp(max=_MOST_POWER * float(powers.median()))
        variance = squares.mean(1 if _is_transposed(layer) else 0) @ counted
        return self.slopes[layer] * float(variance)


def _probe(result: Any, random: Any) -> Any:
    """A random sum whose squared gradient is, on average, the curvature of the output's error."""
    if isinstance(result, Mapping) and "logits" in result and result["logits"].shape[-1] > 1:
        logs = result["logits"].float().log_softmax(-1).flatten(0, -2)
        return logs.gather(
            1, logs.detach().exp().cpu().multinomial(1, generator=random).to(logs.device)
        ).sum()
    parts = result.values() if isinstance(result, Mapping) else result
    return sum(
        (part * torch.randn(part.shape, generator=random).to(part.device)).sum()
        for part in ([result] if torch.is_tensor(result) else parts)
        if torch.is_tensor(part) and part.requires_grad
    )


@contextmanager
def _evaluating(model: Any) -> Iterator[ExitStack]:
    """Puts every part's mode back afterwards, and undoes whatever else is put on the stack."""
    with ExitStack() as stack:
        for part in model.modules():
            stack.callback(setattr, part, "training", part.training)
        model.eval()
        yield stack


def _call(model: Any, batch: Any) -> Any:
    if isinstance(batch, Mapping):
        return model(**batch)
    return model(*(batch if isinstance(batch, tuple | list) else (batch,)))


def _is_linear(layer: Any) -> bool:
    return isinstance(layer, torch.nn.Linear) or _is_transposed(layer)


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


def _stored_names(model: Any, checkpoint: PathLike | None) -> dict[int, str]:
    """Each tensor's name in the checkpoint, if it is there, or without one its first name."""
    if checkpoint is None:
        return {tensor: names[0] for tensor, names in _aliases(model).items()}
    path = Path(checkpoint)
    stored: set[str] = set()
    for shard in path.glob("*.safetensors") if path.is_dir() else [path]:
        with shard.open("rb") as file:
            stored.update(json.loads(file.read(int.from_bytes(file.read(8), "little"))))
    return {
        tensor: name
        for tensor, names in _aliases(model).items()
        for name in reversed(names)
        if name in stored
    }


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
    gatherer = _Gatherer()
    with _evaluating(model) as stack, torch.no_grad():
        for layer in filter(_is_linear, model.modules()):
            stack.callback(layer.register_forward_pre_hook(gatherer.see).remove)
        for batch in batches:
            mask = batch.get("attention_mask") if isinstance(batch, Mapping) else None
            gatherer.mask = None if mask is None else mask.bool()
            _call(model, batch)
    if not gatherer.sums:
        raise ValueError("no linear layer got any input; are there no batches?")
    names = _stored_names(model, checkpoint)
    tables = {id(m.weight) for m in model.modules() if isinstance(m, torch.nn.Embedding)}
    found: dict[str, NDArray[np.float32]] = {}
    for layer, total in gatherer.sums.items():
        mean = total.div_(max(1, gatherer.counts[layer])).cpu().numpy()
        if id(layer.weight) in tables:
            np.fill_diagonal(mean, mean.diagonal() + _LOOKUP_SHARE * np.median(mean.diagonal()))
        if id(layer.weight) in names:
            key = names[id(layer.weight)] + (".T" if _is_transposed(layer) else "")
            found[key] = found[key] + mean if key in found else mean
    return found


def importance(
    model: torch.nn.Module, batches: Iterable[Any], *, checkpoint: PathLike | None = None
) -> dict[str, float]:
    """Measures how much the model's output suffers from each layer's and embedding table's error.

    Give the result as `importance=`, together with the `moments`. The measure is the KL divergence
    if the model returns `logits`, and else the squared error of all that it returns. It takes a
    backward pass, for which a few thousand tokens are enough. The arguments are as in `moments`.
    """
    tracer, random = _Tracer(), torch.Generator().manual_seed(0)
    with _evaluating(model) as stack, torch.enable_grad():
        for layer in model.modules():
            if _is_linear(layer) or isinstance(layer, torch.nn.Embedding):
                stack.callback(layer.register_forward_hook(tracer.see).remove)
        for batch in batches:
            tracer.trace(_probe(_call(model, batch), random))
    names = _stored_names(model, checkpoint)
    effects: dict[str, float] = {}
    sizes: dict[str, int] = {}
    for layer in tracer.slopes:
        if (name := names.get(id(layer.weight))) is not None and (
            effect := tracer.effect(layer)
        ) > 0:
            sizes[name] = layer.weight.numel()
            effects[name] = effects.get(name, 0) + effect / sizes[name]
    if not effects:
        raise ValueError("no layer had any effect on the output; are there no batches?")
    usual = np.exp(np.average(np.log(list(effects.values())), weights=list(sizes.values())))
    return {
        name: float(np.clip(effect / usual, _LEAST_WEIGHT, _MOST_WEIGHT))
        for name, effect in effects.items()
    }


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
