"""The compiled loops, and the one place that picks their instruction set.

Each vectorised module is built into a folder for each instruction set. The chosen folder joins
this package's path, so `import` and `cimport` of `zernc._kernels.sums` both find that build.
"""

import os

from zernc._kernels import cpu


def _choose() -> str:
    supported = cpu.supported()
    wanted = os.environ.get("ZERNC_SIMD", "").lower() or supported[-1]
    if wanted not in supported:
        raise ImportError(
            f"ZERNC_SIMD={wanted!r} is not an instruction set of this processor and build; "
            f"choose from {', '.join(supported)}, or unset it"
        )
    return wanted


_CHOSEN = _choose()
__path__.insert(0, os.path.join(os.path.dirname(cpu.__file__), _CHOSEN))


def instruction_set() -> str:
    """Name the kernels in use: "baseline", "avx2", "avx512" or "neon".

    The best that the processor has is chosen on import, unless the environment variable
    ``ZERNC_SIMD`` names another.

    Examples
    --------
    >>> zernc.instruction_set() in {"baseline", "avx2", "avx512", "neon"}
    True
    """
    return _CHOSEN
