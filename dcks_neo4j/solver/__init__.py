"""The search for dense subgraphs. Nothing here knows of Neo4j.

An *answer* is a set of k connected nodes, and its *weight* is that of the edges among them. A
*bound* is a weight that no answer exceeds. *Pinned* nodes are those that the user wants in the
answer. A *kernel* is a function that numba compiles. Effort is counted in *steps*, each about one
edge looked at. docs/internals/algorithms.md explains the method.
"""


def warm_up() -> None:
    """Load every kernel, compiling the ones that are not cached."""
    from .driver.solving import load_kernels

    load_kernels()
