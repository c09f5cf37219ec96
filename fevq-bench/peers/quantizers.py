"""Prints rows of the search benchmark's table for Faiss's PQ, OPQ and RaBitQ, by exhaustive search.

Usage: quantizers.py FOLDER, which holds base.npy and queries.npy.
"""

import sys
import time
from pathlib import Path

import faiss
import numpy as np

TOP = 10
TRAINING_ROWS = 12_000
TIMED_QUERIES = 50
ROTATION_ROUNDS = 10


def indexes(width: int, bits: int) -> dict[str, faiss.Index]:
    """Each quantiser with a code of that many bits a value; RaBitQ adds its own factors."""
    parts, part_bits = (width // 2, 6) if bits == 3 else (width * bits // 8, 8)
    rotation = faiss.OPQMatrix(width, parts)
    rotation.niter, rotation.niter_pq_0 = ROTATION_ROUNDS, ROTATION_ROUNDS
    product = faiss.METRIC_INNER_PRODUCT
    return {
        "PQ": faiss.IndexPQ(width, parts, part_bits, product),
        "OPQ": faiss.IndexPreTransform(rotation, faiss.IndexPQ(width, parts, part_bits, product)),
        "RaBitQ": faiss.IndexPreTransform(
            faiss.RandomRotationMatrix(width, width),
            faiss.IndexRaBitQFastScan(width, product, 32, bits),
        ),
    }


def main(folder: Path) -> None:
    base, queries = np.load(folder / "base.npy"), np.load(folder / "queries.npy")
    truth = np.argpartition(-queries @ base.T, TOP)[:, :TOP]
    threads = faiss.omp_get_max_threads()
    for bits in range(1, 5):
        for name, index in indexes(base.shape[1], bits).items():
            faiss.omp_set_num_threads(threads)
            index.train(base[:TRAINING_ROWS])
            index.add(base)
            found = index.search(queries, TOP)[1]
            recall = (found[:, :, None] == truth[:, None, :]).sum() / truth.size
            faiss.omp_set_num_threads(1)
            start = time.perf_counter()
            for query in queries[:TIMED_QUERIES]:
                index.search(query[None], TOP)
            speed = TIMED_QUERIES / (time.perf_counter() - start)
            size = len(faiss.serialize_index(index)) / len(base)
            row = f"| Faiss {name} | {bits} bits | {size:.1f} | {recall:.3f} | {speed:,.1f} |"
            print(row, flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
