"""The field in a pupil, and its Zernike expansion to a tolerance."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from zernc import algebra, indices, sampling, sums
from zernc._arrays import Complexes, Floats, Numbers, numbers
from zernc.imaging._terms import GOLDEN_TURN, MAX_ORDER, degree_of_wave, norms, phasors, too_strong
from zernc.series import Series

ROUNDING = 4e-16
_PROBES = 40_000


class Field(NamedTuple):
    """amplitude · exp(2πi phase) for obscuration ≤ ρ ≤ 1, as coefficients (..., modes).

    Both polynomials go on across the hole. The amplitude has an RMS of 1 on the whole disk, and
    None stands for the constant.
    """

    phase: Floats
    amplitude: Numbers | None
    obscuration: float

    def row(self, key: int | slice) -> "Field":
        amplitude = None if self.amplitude is None else self.amplitude[key]
        return Field(self.phase[key], amplitude, self.obscuration)

    def disks(self) -> list[tuple[float, float]]:
        """List the sign and radius of the disks that add up to the pupil."""
        return [(1.0, 1.0), (-1.0, self.obscuration)] if self.obscuration else [(1.0, 1.0)]

    def within(self, radius: float) -> "Field":
        """Give the central part, scaled to the unit disk."""
        amplitude = None if self.amplitude is None else central(self.amplitude, radius)
        return Field(central(self.phase, radius), amplitude, 0.0)

    def __call__(self, x: Floats, y: Floats) -> Complexes:
        values = phasors(sums.on_points(self.phase, 1.0, x, y))
        if self.amplitude is not None:
            values *= sums.on_points(self.amplitude, 1.0, x, y)
        return values

    def moments(self) -> tuple[Numbers, Floats]:
        """Give the integrals of the amplitude and of its squared modulus, over π."""
        if self.amplitude is None:
            area = np.full(self.phase.shape[:-1], 1 - self.obscuration**2)
            return area, area
        total, energy = self.amplitude[..., 0], norms(self.amplitude) ** 2
        if self.obscuration:
            hole = central(self.amplitude, self.obscuration)
            total = total - self.obscuration**2 * hole[..., 0]
            energy = energy - (self.obscuration * norms(hole)) ** 2
        return total, energy


def central(terms: Numbers, radius: float) -> Numbers:
    """Give the coefficients of the part within a radius."""
    if radius == 1:
        return terms
    return Series(terms, "ansi").transform(radius=radius).coefficients("ansi")


def expansion(field: Field, tol: float) -> Complexes:
    """Expand one field over the whole disk, to an RMS error of `tol` or of its rounding."""
    own = indices.order_of(field.phase)
    extra = 0 if field.amplitude is None else indices.order_of(field.amplitude)
    piston, phase = phasors(field.phase[:1]), np.append(0.0, field.phase[1:])
    if not phase.any():
        return piston if field.amplitude is None else piston * field.amplitude
    slope = _steepest(phase)
    span = max(own, 4)  # symmetry may leave out every degree but the multiples of the order
    noise = 2 * ROUNDING * (4 + slope)
    order = degree_of_wave(1.1 * slope) + extra + span + round(4 * min(own, 8) * slope ** (1 / 6))
    while slope < indices.MAX_ORDER:
        order = min(order, indices.MAX_ORDER)
        samples = phasors(sampling.values(phase, order))
        if field.amplitude is not None:
            samples *= sampling.values(field.amplitude, order)
        terms = _shortened(sampling.analyse(samples, order), max(tol, noise))
        if indices.order_of(terms) <= order - span:
            return piston * terms
        if order == indices.MAX_ORDER:
            break
        order += order // 2
    raise too_strong(f"its field needs a Zernike expansion beyond order {indices.MAX_ORDER}")


def _steepest(phase: Floats) -> float:
    """Give about the largest slope on the hemisphere, in radians. The field reaches that degree."""
    x, y = sampling.points(indices.order_of(phase) + 4)
    along_x, along_y = sums.on_points(np.stack(algebra.gradient(phase)), 1.0, x, y)
    squares = along_x**2 + along_y**2 - (x * along_x + y * along_y) ** 2
    return 2 * math.pi * math.sqrt(squares.max())


def _shortened(terms: Numbers, tol: float) -> Numbers:
    """Drop the top degrees while they have an RMS of `tol` at most."""
    tails = np.cumsum(abs(terms[::-1]) ** 2)
    last = max(int(np.count_nonzero(tails > tol**2)) - 1, 0)
    return terms[: indices.mode_count(indices.degree_of(last))]


def smooth_amplitude(
    f: Callable[[Floats, Floats], ArrayLike], radius: float, hole: float, tol: float
) -> Numbers:
    """Expand a callable to an RMS error of `tol` times the amplitude that passes, or refuse it."""

    def sample(x: Floats, y: Floats) -> Numbers:
        values = numbers("amplitude(x, y)", f(radius * x, radius * y))
        if values.shape not in ((), x.shape):
            raise ValueError(
                f"amplitude(x, y) must have the shape {x.shape} of x, not {values.shape}"
            )
        if not np.isfinite(values).all():
            raise ValueError("amplitude(x, y) must be finite on the whole disk")
        return np.broadcast_to(values, x.shape)

    # A stop or a spider can hide between the rings, so other points have the last word.
    x, y = _probes()
    expected = sample(x, y)
    size = float(abs(expected).max()) or 1.0
    expected = expected / size
    allowed = max(tol * np.mean(abs(expected) * (x * x + y * y >= hole**2)), 8 * ROUNDING)
    for order in (24, 48, 96, 192, MAX_ORDER):
        samples = sample(*sampling.points(order)) / size
        terms = _shortened(sampling.analyse(samples, order), allowed / 4)
        if indices.order_of(terms) < order - 1:
            misfit = abs(sums.on_points(terms, 1.0, x, y) - expected)
            if math.sqrt(np.mean(misfit**2)) <= allowed:
                return terms * size
    raise ValueError(
        f"amplitude is not smooth enough on the disk: no series up to order {MAX_ORDER} meets the "
        "tolerance. It must be free of steps and kinks, and computed in double precision; "
        "for a central stop, use `obscuration`"
    )


def _probes() -> tuple[Floats, Floats]:
    """Spread points evenly on the unit disk, and add the centre, both axes and the rim."""
    k = np.arange(_PROBES)
    spiral = np.sqrt(k / _PROBES) * phasors(k * GOLDEN_TURN)
    line = np.linspace(-1, 1, 200) * (1 - 1e-14)
    z = np.concatenate([spiral, line, 1j * line, line[-1] * phasors(np.arange(101) / 101)])
    return z.real.reshape(1, -1), z.imag.reshape(1, -1)
