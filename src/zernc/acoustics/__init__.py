"""The sound of a circular piston in a rigid baffle, for any velocity profile (section 5)."""

from zernc.acoustics._piston import Piston
from zernc.acoustics._profiles import clamped, gaussian, simply_supported, tapered, uniform

__all__ = ["Piston", "clamped", "gaussian", "simply_supported", "tapered", "uniform"]
