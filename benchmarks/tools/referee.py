#!/usr/bin/python3
"""Judge a velocity section with a solver that shares no code with Somma.

    referee.py VELOCITY.csv PICKS [--truth TRUTH.csv] [--topography GROUND.csv]

VELOCITY.csv is a regular grid with the columns x_m, elevation_m, velocity_m_s (points above the
ground may be left out). PICKS is Somma's own pick table in metres and seconds, or a .sgt file.
Prints JSON: the RMS residual of the picks through that section, recomputed by fast marching, and
with --truth the velocity error over the points that TRUTH.csv marks as `sampled`.

It is for land lines with receivers on the ground: no boreholes, no water. Its own error is about
1 ms on the volcano profile and 0.03 ms on a 200 m line.

Needs Debian's python3-numpy, python3-scipy and python3-scikit-fmm.
"""
import argparse
import json
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import skfmm
from scipy import ndimage

Ground = tuple[np.ndarray, np.ndarray]
Columns = tuple[np.ndarray, np.ndarray, np.ndarray]
Field = Callable[[np.ndarray, np.ndarray], np.ndarray]


@dataclass
class Picks:
    sources: np.ndarray  # (n, 2): x and elevation, metres
    receivers: np.ndarray
    times: np.ndarray  # seconds

    def ground(self) -> Ground:
        """The line through the receivers and every source that is not buried below them."""
        receivers = np.unique(self.receivers, axis=0)
        x, z = self.sources.T
        buried = z < np.interp(x, *receivers.T, left=-np.inf, right=-np.inf)
        sensors = np.vstack([self.sources[~buried], receivers])
        xs = np.unique(sensors[:, 0])
        return xs, np.array([sensors[sensors[:, 0] == x, 1].max() for x in xs])


def read_picks(path: str) -> Picks:
    """The picks that have a positive time and a non-zero offset."""
    sources, receivers, times = _read_table(path) if path.endswith(".csv") else _read_sgt(path)
    keep = (times > 0) & (sources != receivers).any(axis=1)
    return Picks(sources[keep], receivers[keep], times[keep])


def _read_table(path: str) -> Columns:
    t = np.genfromtxt(path, delimiter=",", names=True)
    return (np.c_[t["source_x_m"], t["source_elevation_m"]],
            np.c_[t["receiver_x_m"], t["receiver_elevation_m"]], t["t_a_s"])


def _read_sgt(path: str) -> Columns:
    lines = [line.strip() for line in open(path, encoding="utf-8-sig") if line.strip()]
    names = next(h for h in (line.lower().lstrip("#").split() for line in lines if line[0] == "#")
                 if {"s", "g", "t"} <= set(h))
    rows = [line.split("#")[0].split() for line in lines if line[0] != "#"]
    n = int(rows[0][0])
    sensors = np.array(rows[1:n + 1], float)
    height = 2 if sensors.shape[1] > 2 and np.any(sensors[:, 2]) else 1
    sensors = sensors[:, [0, height]]
    data = dict(zip(names, np.array(rows[n + 2:n + 2 + int(rows[n + 1][0])], float).T))
    times = np.where(data.get("valid", 1) > 0, data["t"], np.nan)
    return sensors[data["s"].astype(int) - 1], sensors[data["g"].astype(int) - 1], times


def _nearest_known(unknown: np.ndarray) -> tuple[np.ndarray, ...]:
    return tuple(ndimage.distance_transform_edt(unknown, return_distances=False, return_indices=True))


def read_section(path: str) -> tuple[Field, float]:
    """Returns velocity(x, elevation) and the section's lowest elevation."""
    t = np.genfromtxt(path, delimiter=",", names=True)
    xs, i = np.unique(t["x_m"], return_inverse=True)
    zs, k = np.unique(t["elevation_m"], return_inverse=True)
    grid = np.full((len(xs), len(zs)), np.nan)
    grid[i, k] = t["velocity_m_s"]
    grid = grid[_nearest_known(np.isnan(grid))]

    def velocity(x: np.ndarray, z: np.ndarray) -> np.ndarray:
        at = [np.interp(x, xs, np.arange(len(xs))), np.interp(z, zs, np.arange(len(zs)))]
        return ndimage.map_coordinates(grid, at, order=1, mode="nearest")

    return velocity, zs[0]


def first_arrivals(velocity: Field, bottom: float, picks: Picks, ground: Ground | None = None,
                   cells: int = 600_000) -> np.ndarray:
    """Second-order fast marching on about `cells` square cells, with the air masked out."""
    gx, gz = ground or picks.ground()
    h = float(np.sqrt((gx[-1] - gx[0]) * (gz.max() - bottom) / cells))
    x, z = np.meshgrid(np.arange(gx[0] - 4 * h, gx[-1] + 5 * h, h),
                       np.arange(bottom, gz.max() + 5 * h, h), indexing="ij")
    surface = np.interp(x, gx, gz)
    speed = np.ascontiguousarray(velocity(x, np.minimum(z, surface)))
    air = z > surface + 2.5 * h
    below = _nearest_known(air)
    times = np.empty(len(picks.sources))
    for source in np.unique(picks.sources, axis=0):
        mine = (picks.sources == source).all(axis=1)
        radius, start = np.hypot(x - source[0], z - source[1]), 2 * h
        field = skfmm.travel_time(np.ma.MaskedArray(radius - start, air), speed, h).filled(0)[below]
        field = np.where(radius < start, -field, field) + start / velocity(*source[:, None])[0]
        at = (picks.receivers[mine] - [x[0, 0], z[0, 0]]).T / h
        times[mine] = ndimage.map_coordinates(field, at, order=1, mode="nearest")
    return times


def judge(section: str, picks_path: str, truth: str | None = None, topography: str | None = None) -> dict[str, float]:
    velocity, bottom = read_section(section)
    picks = read_picks(picks_path)
    ground = topography and tuple(np.loadtxt(topography, delimiter=",", skiprows=1).T)
    residuals = picks.times - first_arrivals(velocity, bottom, picks, ground)
    verdict = {"picks": len(residuals), "rms_s": float(np.sqrt(np.mean(residuals ** 2)))}
    if truth:
        t = np.genfromtxt(truth, delimiter=",", names=True)
        t = t[t["sampled"] > 0]
        error = velocity(t["x_m"], t["elevation_m"]) / t["velocity_m_s"] - 1
        verdict["velocity_error_percent"] = float(100 * np.sqrt(np.mean(error ** 2)))
    return verdict


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("section")
    parser.add_argument("picks")
    parser.add_argument("--truth")
    parser.add_argument("--topography")
    args = parser.parse_args()
    print(json.dumps(judge(args.section, args.picks, args.truth, args.topography)))
