"""Every instruction set of this processor passes the tests of the vectorised kernels."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import zernc
from zernc._gauss import legendre_rule
from zernc._kernels import cpu


def run_with(variant, *arguments):
    return subprocess.run(
        [sys.executable, *arguments],
        env=os.environ | {"ZERNC_SIMD": variant},
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.mark.parametrize("variant", cpu.supported())
def test_the_environment_chooses_the_variant(variant):
    code = "import zernc; print(zernc.instruction_set(), zernc._kernels.sums.__file__)"
    name, file = run_with(variant, "-c", code).stdout.strip().split(maxsplit=1)
    assert name == Path(file).parent.name == variant


def test_an_unknown_variant_is_refused():
    result = run_with("avx1024", "-c", "import zernc")
    assert "ZERNC_SIMD='avx1024' is not an instruction set" in result.stderr


@pytest.mark.parametrize("variant", [v for v in cpu.supported() if v != zernc.instruction_set()])
def test_the_other_variants(variant):
    result = run_with(
        variant, "-m", "pytest", "-qx", "-m", "vectorised", str(Path(__file__).parent)
    )
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("count", [1, 2, 5, 16, 33, 600])
def test_the_gauss_rule_is_exact_for_polynomials(count):
    nodes, weights = legendre_rule(count)
    powers = np.arange(2 * count)
    moments = nodes ** powers[:, None] @ weights
    assert_allclose(moments, 1 / (powers + 1), rtol=0, atol=1e-15)
