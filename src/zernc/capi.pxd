# zernc's public interface for Cython: `from zernc cimport capi`. `zernc.h` offers the same to C.
#
# The functions are re-entrant, need no GIL, and use the kernels that `zernc.instruction_set()`
# names. Those that return a double return NaN for an impossible argument. The others return a
# status, and their results are undefined unless it is OK.
#
# The caller owns every buffer. `coefficients` are real, of unit RMS and in ANSI order:
# (order + 1)(order + 2)/2 of them, as `Series.coefficients("ansi")` gives.

cdef enum:
    OK = 0
    INVALID = 1
    NO_MEMORY = 2
    NOT_FINITE = 3

# R_n^|m|(rho), for n up to 1,000,000.
cdef double radial(int n, int m, double rho) noexcept nogil

# A series of order up to 1000 at `count` points. One call on many points is far quicker than many.
cdef int evaluate_ansi(
    const double* coefficients, int order, double radius,
    const double* x, const double* y, size_t count, double* values,
) noexcept nogil

# Its slopes per unit length. The results must not overlap x or y.
cdef int gradient_ansi(
    const double* coefficients, int order, double radius,
    const double* x, const double* y, size_t count, double* along_x, double* along_y,
) noexcept nogil

# `Series.transform` for an order up to 300, with extrapolation allowed. `result` may be
# `coefficients`.
cdef int transform_ansi(
    const double* coefficients, int order, double radius,
    double new_radius, double center_x, double center_y, double rotation, double* result,
) noexcept nogil

# The paper's K, as `zernc.shift_coefficient`.
cdef double shift_coefficient(int n, int m, int n2, int m2, double a, double b) noexcept nogil

# The integral of J_lam(au) J_mu(bu) J_nu(cu) u^power over u > 0, as `zernc.bessel.triple`.
cdef double triple_bessel(
    double lam, double mu, double nu, double a, double b, double c, double power
) noexcept nogil
