"""Compute separability-benchmark.csv again: python make_separability_benchmark.py FOLDER

FOLDER holds the unpacked data sets of https://github.com/hj-n/labeled-datasets, each as
NAME/data.npy and NAME/label.npy. The table is printed, and the percentile that gives the default
threshold follows on standard error.
"""

import sys
from pathlib import Path

import numpy as np
from sklearn.preprocessing import scale

from dbstudy.stimuli.clusters.separability import pairwise_separability


def mean_separability(data, labels):
    """Over all pairs of classes, with each feature standardised."""
    data = scale(data.astype(np.float64))
    matrix = pairwise_separability([data[labels == label] for label in np.unique(labels)])
    return matrix[np.triu_indices(len(matrix), 1)].mean()


def main(folder):
    indices = {
        path.parent.name: mean_separability(np.load(path), np.load(path.with_name("label.npy")))
        for path in Path(folder).glob("*/data.npy")
    }
    if not indices:
        sys.exit(f"{folder} holds no NAME/data.npy. Unpack each data set into a folder of its own.")
    print("dataset,ch_btwn")
    for name in sorted(indices, key=indices.get):
        print(f"{name},{indices[name]:.6f}")
    percentile = np.percentile(list(indices.values()), 90)
    print(f"90th percentile of {len(indices)} data sets: {percentile:.3f}", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
