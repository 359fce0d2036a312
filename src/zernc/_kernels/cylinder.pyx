"""Bessel and Hankel functions at the nodes of one panel, which share each recurrence."""

from libc.math cimport cbrt, fabs, floor, hypot

cdef enum:
    MOST_TERMS = 40

cdef double NEGLIGIBLE = 2e-17


cdef void polynomial(
    const double* terms, int degree, int count, const double complex* z, double complex* out
) noexcept nogil:
    cdef int i, k
    for i in range(count):
        out[i] = terms[degree]
    for k in range(degree - 1, -1, -1):
        for i in range(count):
            out[i] = out[i] * z[i] + terms[k]


cdef void miller(
    double order, double largest, int count, const double complex* square, double complex* out
) noexcept nogil:
    # F_ν = Γ(ν + 1) (2/z)^ν J_ν has F_{ν-1} = F_ν - w F_{ν+1} / (ν (ν + 1)), with w = z²/4. Recur
    # down to the fraction f of the order, and normalise by Neumann's sum
    # Σ w^k F_{f+2k} Γ(f + k) / (k! Γ(f + 2k)) = 1. Up to order 1000, F stays above 1e-250.
    cdef double complex even[MOST_POINTS]
    cdef double complex odd[MOST_POINTS]
    cdef double complex total[MOST_POINTS]
    cdef int whole = <int>order
    cdef double f = order - whole
    cdef double nu, to_odd, to_even, ratio
    cdef int i, k
    for i in range(count):
        even[i], odd[i], total[i] = 1, 0, 0
    for k in range(<int>(max(order, largest) + 11 * cbrt(largest) + 8) // 2, -1, -1):
        nu = f + 2 * k
        to_odd, to_even = 1 / ((nu + 2) * (nu + 3)), 1 / ((nu + 1) * (nu + 2))
        ratio = (f + k) / ((k + 1) * nu * (nu + 1)) if k else 1 / (f + 1)
        for i in range(count):
            odd[i] = even[i] - scaled(to_odd, square[i] * odd[i])
            even[i] = odd[i] - scaled(to_even, square[i] * even[i])
            total[i] = even[i] + scaled(ratio, square[i] * total[i])
        if k == whole // 2:
            for i in range(count):
                out[i] = odd[i] if whole % 2 else even[i]
    for i in range(count):
        out[i] = out[i] / total[i]


cdef void times_bessel(
    double order, double x, double factor, int count, const double complex* t,
    double complex* values,
) noexcept nogil:
    cdef double complex square[MOST_POINTS]
    cdef double complex function[MOST_POINTS]
    cdef double terms[MOST_TERMS]
    cdef double largest = x * hypot(t[count - 1].real, t[count - 1].imag)
    cdef bint near_origin = largest * largest <= 4 * (order + 1)  # the power series hardly cancels
    cdef double unit = x / largest if near_origin else x / 2
    cdef int k = 0
    cdef int i
    for i in range(count):
        square[i] = scaled(unit, t[i]) * scaled(unit, t[i])
    if near_origin:
        terms[0] = 1
        while fabs(terms[k]) > NEGLIGIBLE:
            k += 1
            terms[k] = terms[k - 1] * bessel_ratio(order, k, largest)
        polynomial(terms, k, count, square, function)
    else:
        miller(order, largest, count, square, function)
    for i in range(count):
        values[i] = values[i] * scaled(factor, function[i])


cdef void expansion(
    double order, double x, int count, const double complex* inverse, double complex* out
) noexcept nogil:
    cdef double terms[MOST_TERMS]
    cdef int k = 0
    terms[0] = 1
    while fabs(terms[k]) > NEGLIGIBLE and k < MOST_TERMS - 1:
        k += 1
        terms[k] = terms[k - 1] * hankel_ratio(order, k, x)
    polynomial(terms, k, count, inverse, out)


cdef void times_hankel(
    double order, double x, int sign, int count, const double complex* t, double complex* values
) noexcept nogil:
    # Where the expansion does not reach the order, recur upward from its fraction. Without their
    # phases the functions have h_{ν+1} = h_{ν-1} ± 2iν h_ν / z.
    cdef double complex inverse[MOST_POINTS]  # ±i / t
    cdef double complex first[MOST_POINTS]
    cdef double complex second[MOST_POINTS]
    cdef double complex* lower = first
    cdef double complex* upper = second
    cdef int steps = 0 if x >= order * order / 2 else <int>floor(order) - 1
    cdef double ratio
    cdef int i, k
    for i in range(count):
        ratio = sign / (t[i].real * t[i].real + t[i].imag * t[i].imag)
        inverse[i] = complex_of(ratio * t[i].imag, ratio * t[i].real)
    expansion(order - steps, x, count, inverse, upper)
    if steps:
        expansion(order - steps - 1, x, count, inverse, lower)
    for k in range(steps, 0, -1):
        ratio = 2 * (order - k) / x
        for i in range(count):
            lower[i] = lower[i] + scaled(ratio, inverse[i] * upper[i])
        lower, upper = upper, lower
    for i in range(count):
        values[i] = values[i] * upper[i]
