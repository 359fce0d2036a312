# The arc integral of section 5, on a piston of radius 1. About the point w e^{iψ},
#
#     g(σ) = 1/(2π) ∫ v((w - σ e^{iα}) e^{iψ}) dα    over the arc |α| ≤ A that lies on the piston.

from libc.math cimport M_PI

from zernc._kernels.simd cimport LANES, TILE, choose, less, mask, splat, vec, vsqrt
from zernc._kernels.sincos cimport sincos_turns
from zernc._kernels.sums cimport Term, sum_points


cdef struct Ring:
    double value  # the coefficient of P_k(1 - 2ρ²) = (-1)^k R_2k^0
    double keep  # of the step to k + 1, as in recurrence.pxd
    double pull


cdef struct Profile:
    int order
    Ring* rings  # for a profile that depends on ρ alone,
    Term* terms  # or for any other
    int count  # of the nodes, a multiple of TILE
    double* nodes  # the half of a Gauss rule on [-1, 1] that lies in [0, 1]
    double* weights


cdef struct Circle:
    vec sigma
    vec reach  # 1 - w + σ, which keeps its digits where w and σ are large
    vec w
    vec cosine  # of ψ
    vec sine


cdef inline vec turns_of(vec y, vec x) noexcept nogil:
    # atan2(y, x) / 2π for y, x ≥ 0. Turning back by a guess leaves an angle below 0.072.
    cdef vec guess = 0.25 * y / (x + y)
    cdef vec sine, cosine, rest, u, series
    sincos_turns(guess, &sine, &cosine)
    rest = (y * cosine - x * sine) / (x * cosine + y * sine)
    u = rest * rest
    series = ((u * (1.0 / 13) - 1.0 / 11) * u + 1.0 / 9) * u - 1.0 / 7
    series = ((series * u + 1.0 / 5) * u - 1.0 / 3) * u + 1.0
    return guess + series * rest * (0.5 / M_PI)


cdef inline vec not_negative(vec a) noexcept nogil:
    return choose(less(splat(0), a), a, splat(0))


cdef inline vec symmetric_mean(const Profile* v, const Circle* c, vec half) noexcept nogil:
    # ρ² = (w - σ)² + 4wσ sin²(α/2)
    cdef vec square[TILE]
    cdef vec p[TILE]
    cdef vec d[TILE]
    cdef vec values[TILE]
    cdef vec nearest = (1.0 - c.reach) * (1.0 - c.reach)
    cdef vec total = splat(0)
    cdef vec sine, cosine
    cdef int start = 0
    cdef int i, k
    while start < v.count:
        for i in range(TILE):
            sincos_turns(half * v.nodes[start + i], &sine, &cosine)
            square[i] = nearest + (4.0 * c.w * c.sigma) * (sine * sine)
            p[i], d[i], values[i] = splat(1), splat(0), splat(v.rings[0].value)
        for k in range(v.order // 2):
            for i in range(TILE):
                d[i] = v.rings[k].keep * d[i] - v.rings[k].pull * square[i] * p[i]
                p[i] += d[i]
                values[i] += v.rings[k + 1].value * p[i]
        for i in range(TILE):
            total += v.weights[start + i] * values[i]
        start += TILE
    return total


cdef inline vec general_mean(const Profile* v, const Circle* c, vec half) noexcept nogil:
    cdef vec x[2 * TILE]
    cdef vec y[2 * TILE]
    cdef vec values[2 * TILE]
    cdef vec total = splat(0)
    cdef vec sine, cosine, along, across
    cdef int start = 0
    cdef int i
    while start < v.count:
        for i in range(TILE):
            sincos_turns(half * v.nodes[start + i], &sine, &cosine)
            along = (1.0 - c.reach) + 2.0 * c.sigma * sine * sine  # w - σ cos α
            across = 2.0 * c.sigma * sine * cosine
            x[i] = along * c.cosine - across * c.sine
            y[i] = along * c.sine + across * c.cosine
            x[TILE + i] = along * c.cosine + across * c.sine
            y[TILE + i] = along * c.sine - across * c.cosine
        sum_points(
            v.terms, v.order, 1, <double*>x, <double*>y, 2 * TILE * LANES, <double*>values, 1
        )
        for i in range(TILE):
            total += v.weights[start + i] * (values[i] + values[TILE + i])
        start += TILE
    return 0.5 * total


cdef inline vec arc_integral(const Profile* v, const Circle* c) noexcept nogil:
    # tan(A/2) = y / x, the half-angle formula of the triangle (w, σ, 1). Both vanish where g
    # steps, for a circle that is the rim or one point of it. That circle counts half.
    cdef vec beyond = c.sigma - (1.0 - c.w)
    cdef vec y = vsqrt(not_negative(c.reach * (2.0 - c.reach)))
    cdef vec x = vsqrt(not_negative(beyond * (beyond + 2.0)))
    cdef mask ordinary = less(splat(0), x + y)
    cdef vec half = choose(ordinary, turns_of(y, x), splat(0.25))  # A/2, in turns
    cdef vec mean
    if v.order == 0:
        mean = splat(v.rings[0].value)
    elif v.rings:
        mean = symmetric_mean(v, c, half)
    else:
        mean = general_mean(v, c, half)
    return choose(less(splat(0), half), choose(ordinary, 4.0 * half, splat(0.5)) * mean, splat(0))
