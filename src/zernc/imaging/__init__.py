"""Theorem 3.1 and what follows from it: the OTF, MTF, PSF and Strehl ratio of a pupil."""

from zernc.imaging._correlation import correlation, correlation_coefficient, correlation_series
from zernc.imaging._pupil import Pupil
from zernc.imaging._units import cutoff_per_degree, cutoff_per_mm

__all__ = [
    "Pupil",
    "correlation",
    "correlation_coefficient",
    "correlation_series",
    "cutoff_per_degree",
    "cutoff_per_mm",
]
