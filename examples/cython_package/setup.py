"""Build with `python setup.py build_ext --inplace` where zernc is installed."""

from Cython.Build import cythonize
from setuptools import setup

setup(name="surface", ext_modules=cythonize("surface.pyx"))
