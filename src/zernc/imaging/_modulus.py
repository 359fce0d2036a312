"""The integral of a series's modulus, which has a cone or a crease wherever the series is 0."""

import math

import numpy as np
from numpy.polynomial import chebyshev

from zernc import indices, sampling, sums
from zernc._arrays import Floats, Numbers
from zernc.imaging._field import Field, central


def mean_moduli(field: Field, tol: float) -> Floats:
    """Integrate |amplitude| / π over the pupil, for each row, to a relative error below `tol`."""
    assert field.amplitude is not None
    rows, places = np.unique(field.amplitude, axis=0, return_inverse=True)  # as through focus
    distinct = field._replace(amplitude=rows)
    energies = distinct.moments()[1]
    total = np.zeros(len(rows))
    for sign, radius in field.disks():
        parts = zip(central(rows, radius), energies, strict=True)
        means = [_mean_modulus(terms, tol * energy / 16) for terms, energy in parts]
        total += sign * radius**2 * np.array(means)
    return total[places.reshape(-1)]


def _mean_modulus(terms: Numbers, tol: float) -> float:
    """Give the mean of |f| over the disk within `tol`, for one series."""
    density = indices.order_of(terms) + 48
    for order in (density, 2 * density):
        spectrum = sampling.analyse(abs(sampling.values(terms, order)), order)
        # The rule is exact to twice the order, so the top terms overstate its error.
        if np.linalg.norm(spectrum[indices.mode_count(order - 16) :]) <= tol:
            return float(spectrum[0])
    return _by_diameters(terms, tol)


def _by_diameters(terms: Numbers, tol: float) -> float:
    """Split each diameter beside the roots, and let QUADPACK find the angles where they merge."""
    from scipy.integrate import quad

    order = indices.order_of(terms)
    table = sums.chord_table(order)
    steps = np.arange(-50, 51) / 16  # the tanh-sinh rule on [0, 1], which ends do not trouble
    nodes = (1 + np.tanh(np.pi / 2 * np.sinh(steps))) / 2
    weights = np.pi / 16 * np.cosh(steps) * nodes * (1 - nodes)

    def diameter(angle: float) -> float:
        x, y = table[0] * math.cos(angle), table[0] * math.sin(angle)
        line = sums.on_points(terms, 1.0, x, y) @ table[2:]
        roots = chebyshev.chebroots(chebyshev.chebtrim(line, 1e-14)).real
        ends = np.sort(np.concatenate([[-1, 0, 1], roots[abs(roots) < 1]]))
        t = ends[:-1, None] + np.diff(ends)[:, None] * nodes
        return float(np.diff(ends) @ (abs(t * chebyshev.chebval(t, line)) @ weights)) / math.pi

    breaks = np.linspace(0, math.pi, min(order, 8) + 2)[1:-1]
    mean, error, *_ = quad(
        diameter, 0, math.pi, epsabs=tol / 8, epsrel=0, limit=400, points=breaks, full_output=True
    )
    if error > tol:
        raise ValueError(
            f"the mean of |field|, which scales the PSF, is uncertain by {error:.1g} because the "
            "field has zeros; give a larger tol"
        )
    return mean
