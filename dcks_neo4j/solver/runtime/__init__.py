"""numba, its cache and threads: the only place that knows how kernels are compiled and run."""
