"""Hashes of node numbers. A small table stays in the cache, unlike an array of all nodes."""

from ..runtime.compiled import inlined


@inlined
def slot_of(key: int, slots: int) -> int:
    """A place for a key in a table. The number of `slots` is a power of two."""
    return (key * 0x1E3779B97F4A7C15 >> 32) & ((slots - 1) & 0xFFFFFFFF)


@inlined
def mixed(bits: int) -> int:
    """A number under 2^24 that looks random, if the high bits of `bits` vary."""
    return ((bits ^ (bits >> 29)) * 0x2545F4914F6CDD1D >> 40) & 0xFFFFFF


@inlined
def scrambled(key: int) -> int:
    """The same for keys that are close together."""
    return mixed(key * 0x1E3779B97F4A7C15)
