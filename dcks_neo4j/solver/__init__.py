"""The search for dense subgraphs. Nothing here knows of Neo4j."""


def warm_up() -> None:
    """Load every kernel, compiling the ones that are not cached."""
    from .driver.solving import load_kernels

    load_kernels()
