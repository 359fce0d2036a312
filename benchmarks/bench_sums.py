"""Values of series and of modes, against GalSim and prysm."""

from collections.abc import Iterator

import galsim
import numpy as np
from prysm.polynomials import jacobi, zernike_nm_sequence

import oracles
import zernc
from harness import Job

COEFFICIENTS = oracles.random_coefficients(20)
SERIES = zernc.Series(COEFFICIENTS, "ansi")
GALSIM = galsim.zernike.Zernike([0, *SERIES.coefficients("noll")])


def error(values: np.ndarray, x: np.ndarray, y: np.ndarray, terms: np.ndarray) -> float:
    """Compare with exact arithmetic at 100 of the points that lie in the disk."""
    sample = np.random.default_rng(0).choice(np.flatnonzero(np.hypot(x, y) <= 1), 100)
    exact = [oracles.exact_sum(terms, x.flat[i], y.flat[i]) for i in sample]
    return float(abs(values.flat[sample] - exact).max())


def on_points() -> Job:
    x, y = oracles.disk_points(2**20)
    calls = (lambda: SERIES(x, y), lambda: GALSIM.evalCartesian(x, y))
    errors = [error(call(), x, y, COEFFICIENTS) for call in calls]
    return Job("sum of order 20, 2²⁰ points", "GalSim", *calls, *errors, 2, 3)


def on_grid() -> Job:
    axis = np.linspace(-1, 1, 1024)
    x, y = np.meshgrid(axis, axis)
    calls = (lambda: SERIES.grid(axis, axis), lambda: GALSIM.evalCartesian(x, y))
    errors = [error(call(), x, y, COEFFICIENTS) for call in calls]
    return Job("the same on a 1024² grid", "GalSim", *calls, *errors, 12, 25)


def gradient() -> Job:
    x, y = oracles.disk_points(2**20)
    calls = (
        lambda: [slope(x, y) for slope in SERIES.gradient()],
        lambda: GALSIM.evalCartesianGrad(x, y),
    )
    exact = [oracles.exact_slope(COEFFICIENTS, x[i], y[i]) for i in range(50)]
    errors = [abs(call()[0][:50] - exact).max() for call in calls]
    return Job("both gradients of order 20, 2²⁰ points", "GalSim", *calls, *errors, 2)


def basis() -> Iterator[Job]:
    x, y = oracles.disk_points(512**2)
    rho, theta, modes = np.hypot(x, y), np.arctan2(y, x), oracles.ansi_modes(20)
    calls = (
        lambda: zernc.basis(x, y, "ansi", order=20),
        lambda: list(zernike_nm_sequence(modes, rho, theta)),
    )
    errors = [error(COEFFICIENTS @ np.asarray(call()), x, y, COEFFICIENTS) for call in calls]
    yield Job("basis of order 20, 512² points", "prysm", *calls, *errors, 4)
    fill = (calls[0], lambda: np.full((231, x.size), 1.0))
    yield Job("the same", "filling its array", *fill, errors[0], np.nan, None, round(1 / 1.3, 2))


def one_value() -> Job:
    calls = (lambda: zernc.radial(6, 2, 0.3), lambda: 0.3**2 * jacobi(2, 0, 2, 2 * 0.3**2 - 1))
    errors = [abs(call() - oracles.exact_radial(6, 2, 0.3)) for call in calls]
    return Job("one scalar R₆²", "prysm", *calls, *errors, None, 1)


def jobs() -> Iterator[Job]:
    yield on_points()
    yield on_grid()
    yield gradient()
    yield from basis()
    yield one_value()
