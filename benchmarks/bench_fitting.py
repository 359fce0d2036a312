"""A fit to a masked map, against prysm's basis with the normal equations."""

import itertools
from collections.abc import Iterator

import numpy as np
from prysm.polynomials import zernike_nm_sequence

import oracles
import zernc
from harness import Job

AXIS = np.linspace(-1, 1, 512)
X, Y = np.meshgrid(AXIS, AXIS)
RHO, THETA = np.hypot(X, Y), np.arctan2(Y, X)


def normal_equations(values: np.ndarray) -> np.ndarray:
    used = np.isfinite(values) & (RHO <= 1)
    rows = np.empty((231, np.count_nonzero(used)))
    modes = zernike_nm_sequence(oracles.ansi_modes(20), RHO[used], THETA[used])
    for row, mode in zip(rows, modes, strict=True):
        row[:] = mode
    return np.linalg.solve(rows @ rows.T, rows @ values[used])


def jobs() -> Iterator[Job]:
    truth = oracles.random_coefficients(20)
    whole = oracles.ansi_sum(truth, X, Y)
    rng = np.random.default_rng(0)

    def masked(angle: float) -> np.ndarray:
        """Cut out a central hole, a spider and 2% of the pixels."""
        spider = abs(RHO * np.sin(2 * THETA + angle)) < 0.02
        return np.where((RHO < 0.2) | spider | (rng.random(X.shape) < 0.02), np.nan, whole)

    maps = itertools.cycle([masked(angle) for angle in range(8)])
    calls = (
        lambda: zernc.fit_grid(AXIS, AXIS, next(maps), order=20).coefficients("ansi"),
        lambda: normal_equations(next(maps)),
    )
    errors = [abs(call() - truth).max() for call in calls]
    yield Job(
        "fit of order 20, masked 512² map", "prysm, normal equations", *calls, *errors, 20, 50
    )
