"""Call zernc from a numba function. Naming the symbol, and not its address, lets numba cache."""

import llvmlite.binding
import numba
from numba.extending import get_cython_function_address

llvmlite.binding.add_symbol("zernc_radial", get_cython_function_address("zernc.capi", "radial"))
radial = numba.types.ExternalFunction(
    "zernc_radial", numba.float64(numba.int32, numba.int32, numba.float64)
)


@numba.njit(cache=True, nogil=True)
def outermost_zero(n: int, m: int) -> float:
    """Step in from the rim until R_n^m changes sign, then bisect. It needs n > m."""
    step = 1 / n**2
    high = 1.0
    while radial(n, m, high - step) > 0:
        high -= step
    for _ in range(50):
        step /= 2
        if radial(n, m, high - step) > 0:
            high -= step
    return high


if __name__ == "__main__":
    print(outermost_zero(41, 5))
