from zernc._kernels.integral cimport Integral


# For any integral that converges.
cdef double contour_integral(const Integral* f) noexcept nogil
