# Declared here so that `scipy.LowLevelCallable.from_cython` finds it.
cdef double radial_product(int count, double* arguments) noexcept nogil
