# cython: cdivision=True
"""A downstream Cython module: where a ray meets a Zernike surface, and an integrand for SciPy."""

from libc.math cimport NAN, fabs

from zernc cimport capi


cdef double distance_to(
    const double* sag, int order, double radius, const double* start, const double* direction
) noexcept nogil:
    # Newton's method on z(t) - sag(x(t), y(t)), from the plane z = 0.
    cdef double t = -start[2] / direction[2]
    cdef double x, y, height, along_x, along_y, step
    for _ in range(50):
        x, y = start[0] + t * direction[0], start[1] + t * direction[1]
        if capi.evaluate_ansi(sag, order, radius, &x, &y, 1, &height) != capi.OK:
            break
        if capi.gradient_ansi(sag, order, radius, &x, &y, 1, &along_x, &along_y) != capi.OK:
            break
        step = start[2] + t * direction[2] - height
        step /= direction[2] - along_x * direction[0] - along_y * direction[1]
        t -= step
        if fabs(step) < 1e-12 * radius:
            return t
    return NAN


def meet(surface, start, direction):
    """Give the point where a ray meets z = surface(x, y), for a `zernc.Series`."""
    cdef const double[::1] sag = surface.coefficients("ansi")
    cdef int order = surface.order
    cdef double radius = surface.radius
    cdef double[3] origin = start
    cdef double[3] heading = direction
    cdef double t
    with nogil:
        t = distance_to(&sag[0], order, radius, origin, heading)
    return [origin[i] + t * heading[i] for i in range(3)]


cdef double radial_product(int count, double* arguments) noexcept nogil:
    # R_n^m(ρ) R_n2^m(ρ) ρ for the arguments (ρ, n, n2, m)
    cdef double rho = arguments[0]
    cdef int n = <int>arguments[1], n2 = <int>arguments[2], m = <int>arguments[3]
    return capi.radial(n, m, rho) * capi.radial(n2, m, rho) * rho
