"""Trace a ray, and hand `scipy.integrate.quad` an integrand that never enters Python."""

import surface
from scipy import LowLevelCallable, integrate

import zernc

mirror = zernc.Series({(2, 0): 0.4, (3, -1): 0.05}, "fringe", radius=10.0)
print(*surface.meet(mirror, start=(1.0, -2.0, -20.0), direction=(0.1, 0.3, 1.0)))

integrand = LowLevelCallable.from_cython(surface, "radial_product")
print(*(integrate.quad(integrand, 0, 1, args=(9, n2, 3))[0] for n2 in (7, 9)))
