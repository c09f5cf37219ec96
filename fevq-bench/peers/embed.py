"""Embeds WordNet's definitions with all-MiniLM-L6-v2, as the input of the search benchmark.

Usage: embed.py FOLDER. Needs Debian's wordnet-base. Writes base.npy and queries.npy there.
"""

import sys
from pathlib import Path

import numpy as np
import onnxruntime
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from tokenizers import Tokenizer

MODEL = "Xenova/all-MiniLM-L6-v2"
WORDNET = Path("/usr/share/wordnet")
QUERIES = 1000
BATCH = 128
MOST_TOKENS = 64
# The longer ones are an eighth of the definitions, and would take a third of the time.
MOST_CHARACTERS = 100


def definitions() -> list[str]:
    """Each distinct short definition, without its examples, in a seeded random order."""
    found = {
        line.split("|", 1)[1].split('; "')[0].strip()
        for part in ("noun", "verb", "adj", "adv")
        for line in (WORDNET / f"data.{part}").read_text().splitlines()
        if "|" in line and not line.startswith(" ")
    }
    ordered = sorted(found)
    shuffled = (ordered[i] for i in np.random.default_rng(1).permutation(len(ordered)))
    return [text for text in shuffled if len(text) <= MOST_CHARACTERS]


def embed(texts: list[str]) -> NDArray[np.float32]:
    """The mean of each text's token states, at length one."""
    tokenizer = Tokenizer.from_file(hf_hub_download(MODEL, "tokenizer.json"))
    tokenizer.enable_truncation(MOST_TOKENS)
    tokenizer.enable_padding()
    session = onnxruntime.InferenceSession(hf_hub_download(MODEL, "onnx/model.onnx"))
    by_length = np.argsort([len(text) for text in texts])
    vectors = np.zeros((len(texts), 384), np.float32)
    for start in range(0, len(texts), BATCH):
        rows = by_length[start : start + BATCH]
        batch = tokenizer.encode_batch([texts[row] for row in rows])
        ids = np.array([text.ids for text in batch])
        mask = np.array([text.attention_mask for text in batch])
        inputs = {"input_ids": ids, "attention_mask": mask, "token_type_ids": 0 * ids}
        sums = (session.run(None, inputs)[0] * mask[..., None]).sum(1)
        vectors[rows] = sums / np.linalg.norm(sums, axis=1, keepdims=True)
    return vectors


def main() -> None:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    vectors = embed(definitions())
    np.save(folder / "queries.npy", vectors[:QUERIES])
    np.save(folder / "base.npy", vectors[QUERIES:])


if __name__ == "__main__":
    main()
