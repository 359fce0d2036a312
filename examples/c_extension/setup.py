"""Build with `python setup.py build_ext --inplace` where zernc is installed."""

from setuptools import Extension, setup

import zernc

setup(
    name="pupil",
    ext_modules=[Extension("pupil", ["pupil.c"], include_dirs=[zernc.get_include()])],
)
