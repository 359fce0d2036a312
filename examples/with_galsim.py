"""Exchange coefficients with GalSim, whose Noll arrays start with an element that it ignores."""

from galsim.zernike import Zernike

import zernc


def from_galsim(zernike: Zernike) -> zernc.Series:
    convention = zernc.Convention("noll", obscuration=zernike.R_inner / zernike.R_outer)
    return zernc.Series(zernike.coef[1:], convention, radius=zernike.R_outer)


def to_galsim(series: zernc.Series, obscuration: float = 0.0) -> Zernike:
    coefficients = series.coefficients(zernc.Convention("noll", obscuration=obscuration))
    return Zernike([0, *coefficients], R_outer=series.radius, R_inner=obscuration * series.radius)
