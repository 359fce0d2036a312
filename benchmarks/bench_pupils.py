"""Moving the pupil, against the best recipe there is: prysm's basis on an exact Gauss rule."""

import itertools
from collections.abc import Iterator

import numpy as np
from prysm.polynomials import zernike_nm_sequence

import oracles
import zernc
from harness import Job


class GaussRecipe:
    """Evaluate at the moved nodes, then project. All that no pupil changes is done beforehand."""

    def __init__(self, order: int) -> None:
        self.modes = oracles.ansi_modes(order)
        x, y, weights = oracles.disk_rule(2 * order)
        self.nodes = x + 1j * y
        self.projection = self.basis(self.nodes) * weights

    def basis(self, z: np.ndarray) -> np.ndarray:
        return np.array(list(zernike_nm_sequence(self.modes, abs(z), np.angle(z))))

    def __call__(self, old: np.ndarray, b: float, x: float, y: float, angle: float) -> np.ndarray:
        moved = complex(x, y) + b * np.exp(1j * angle) * self.nodes
        return self.projection @ (old @ self.basis(moved))


def random_pupils(count: int) -> np.ndarray:
    low, high = [0.5, -0.2, -0.2, -3], [0.7, 0.2, 0.2, 3]
    return np.random.default_rng(0).uniform(low, high, (count, 4))


def error(old: np.ndarray, new: np.ndarray, b: float, x: float, y: float, angle: float) -> float:
    """Give the largest difference of the two series at a few points, in exact arithmetic."""
    points = zip(*oracles.disk_points(4), strict=True)
    return max(
        abs(
            oracles.exact_sum(new, u, v)
            - oracles.exact_sum(old, *oracles.moved(b * u, b * v, (x, y), angle))
        )
        for u, v in points
    )


def one_series(order: int, floor: float, goal: float) -> Job:
    old, recipe = oracles.random_coefficients(order), GaussRecipe(order)
    series = zernc.Series(old, "ansi")
    first = random_pupils(1)[0].tolist()
    pupils = itertools.cycle(random_pupils(10_000).tolist())

    def ours() -> zernc.Series:
        b, x, y, angle = next(pupils)
        return series.transform(radius=b, center=(x, y), rotation=angle)

    errors = [error(old, new, *first) for new in (ours().coefficients("ansi"), recipe(old, *first))]
    name = f"transform, order {order}"
    return Job(name, "prysm, Gauss", ours, lambda: recipe(old, *next(pupils)), *errors, floor, goal)


def many_eyes(count: int) -> Job:
    old, recipe = oracles.random_coefficients(6, batch=(count,)), GaussRecipe(6)
    series, pupils = zernc.Series(old, "ansi"), random_pupils(count)
    b, x, y, angle = pupils.T

    def ours() -> zernc.Series:
        return series.transform(radius=b, center=(x, y), rotation=angle)

    def theirs() -> list[np.ndarray]:
        return [recipe(old[i], *pupils[i]) for i in range(100)]

    errors = [error(old[0], new[0], *pupils[0]) for new in (ours().coefficients("ansi"), theirs())]
    name = f"{count:,} eyes of order 6, a pupil each"
    return Job(name, "the same, scaled from 100", ours, theirs, *errors, 300, None, count / 100)


def jobs() -> Iterator[Job]:
    yield one_series(6, 20, 50)
    yield one_series(20, 50, 100)
    yield one_series(50, 100, 200)
    yield many_eyes(30_000)
