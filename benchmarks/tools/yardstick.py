#!/usr/bin/python3
"""Time scikit-fmm on the basin benchmark: the unit in which Somma's speed targets are stated.

Prints JSON: the CPU seconds of one solve at 80 m spacing, the coarsest at which scikit-fmm is
within 1 ms RMS of data/benchmark/basin_times.csv, and that error.

Needs Debian's python3-numpy and python3-scikit-fmm.
"""
import json
import time
from pathlib import Path

import numpy as np
import skfmm

SOURCE_X, SOURCE_DEPTH, SPACING, SEED_RADIUS = 3.03, 0.05, 0.08, 0.4  # km


def basin(x: np.ndarray | float, depth: np.ndarray | float) -> np.ndarray:
    """Velocity in km/s over 40 km by 6 km: sediments on limestone, with a trough and a fast body."""
    limestone_top = 1.7 + np.exp(-((x - 13) / 4) ** 2)
    sediment = 1.7 + 0.6 * depth
    body = 1.2 * np.exp(-((x - 20) / 2) ** 2 - ((depth - 0.8) / 0.5) ** 2)
    return sediment + (5.8 - sediment) * 0.5 * (1 + np.tanh((depth - limestone_top) / 0.3)) + body


def measure() -> dict[str, float]:
    x, depth = np.meshgrid(np.arange(501) * SPACING, np.arange(76) * SPACING, indexing="ij")
    speed = basin(x, depth)
    # The march starts from a front of straight-ray times, which spares it the source singularity.
    midway = basin((x + SOURCE_X) / 2, (depth + SOURCE_DEPTH) / 2)
    at_source = basin(SOURCE_X, SOURCE_DEPTH)
    straight = np.hypot(x - SOURCE_X, depth - SOURCE_DEPTH) * (1 / at_source + 4 / midway + 1 / speed) / 6
    start = SEED_RADIUS / at_source
    seconds = []
    for _ in range(40):
        began = time.process_time()
        field = skfmm.travel_time(straight - start, speed, SPACING)
        seconds.append(time.process_time() - began)
    reference = np.genfromtxt(Path(__file__).resolve().parents[1] / "data/benchmark/basin_times.csv",
                              delimiter=",", names=True)
    error = np.interp(reference["receiver_x_m"] / 1e3, x[:, 0], field[:, 0] + start) - reference["t_a_s"]
    return {"solve_s": min(seconds), "rms_error_s": float(np.sqrt(np.mean(error ** 2)))}


if __name__ == "__main__":
    print(json.dumps(measure()))
