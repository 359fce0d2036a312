"""Exchange coefficients with prysm, which names modes by (n, m) and takes polar coordinates."""

import numpy as np
from prysm.polynomials import zernike_nm_sequence

import zernc


def from_prysm(modes: list[tuple[int, int]], weights: np.ndarray, *, norm: bool) -> zernc.Series:
    """`norm` is the flag that was given to prysm."""
    convention = zernc.Convention("ansi", norm="rms" if norm else "peak")
    return zernc.Series(dict(zip(modes, weights, strict=True)), convention)


def evaluate_with_prysm(series: zernc.Series, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    modes = zernc.modes("ansi", order=series.order)
    rows = zernike_nm_sequence(modes, np.hypot(x, y) / series.radius, np.arctan2(y, x), norm=True)
    return np.tensordot(series.coefficients("ansi"), list(rows), 1)
