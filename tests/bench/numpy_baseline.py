"""Scores and segments a page the plain way, with whole images in NumPy.

The speed baseline for `npc score` and `npc segment`.

    numpy_baseline.py LABELS.png OUT.png|- BAND...
"""
import sys

import cv2
import numpy as np


def value_to_bin(band):
    values = np.arange(np.iinfo(band.dtype).max + 1)
    if band.dtype == np.uint8:
        return values
    counts = cv2.calcHist([band], [0], None, [values.size], [0, values.size])
    cumulative = counts.ravel().astype(np.int64).cumsum()
    ends = [band.size // 1000, band.size - 1 - band.size // 1000]
    low, high = np.searchsorted(cumulative, ends, side="right")
    return ((values - low) * 256 // (high - low)).clip(0, 255)


def main(label_file, output, *band_files):
    labels = cv2.imread(label_file, cv2.IMREAD_UNCHANGED)
    painted = labels.nonzero()
    ids, rows = np.unique(labels[painted], return_inverse=True)
    best_npc, best = -1, None
    for name in band_files:
        band = cv2.imread(name, cv2.IMREAD_UNCHANGED)
        bins = value_to_bin(band)
        shares = np.zeros((ids.size, 256))
        np.add.at(shares, (rows, bins[band[painted]]), 1)
        shares /= shares.sum(axis=1)[:, None]
        npc = (shares.max(axis=0).sum() - 1) / (ids.size - 1)
        print(name, npc)
        if npc > best_npc:
            best_npc, best = npc, (band, ids[shares.argmax(axis=0)][bins])
    if output != "-":
        cv2.imwrite(output, best[1][best[0]])


if __name__ == "__main__":
    main(*sys.argv[1:])
