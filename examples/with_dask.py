"""Fit and transform a stack of frames that need not fit on one machine.

The cluster here is local and listens on loopback only. For a real one, give `Client` its address.
"""

import dask.array as da
import numpy as np
from distributed import Client, LocalCluster

import zernc

AXIS = np.linspace(-3, 3, 128)  # mm


def load(numbers: np.ndarray) -> np.ndarray:
    """Stand in for reading frames from storage: frame i has a defocus of i / 100."""
    return zernc.Series({(2, 0): numbers / 100}, "ansi", radius=3.0).grid(AXIS, AXIS)


def reduce(frames: np.ndarray, plan: zernc.FitPlan) -> np.ndarray:
    return plan.fit(frames).transform(radius=2.0, center=(0.5, -0.3)).coefficients("ansi")


def main() -> None:
    plan = zernc.FitPlan.for_grid(AXIS, AXIS, order=6, radius=3.0)
    frames = da.arange(200, chunks=25).map_blocks(
        load, new_axis=(1, 2), chunks=(25, 128, 128), meta=np.empty((0, 0, 0))
    )
    terms = frames.map_blocks(reduce, plan, drop_axis=2, chunks=(25, 28), meta=np.empty((0, 0)))
    loopback = {"dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, host="127.0.0.1", **loopback) as cluster, Client(cluster):
        print(*terms[:, 4].compute())


if __name__ == "__main__":
    main()
