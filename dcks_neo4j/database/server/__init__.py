"""A real Neo4j that lasts as long as a `with` block: for the demo, the tests and benchmarks."""

from .base import NEO4J_5, NEO4J_2026, QUICK_START, NoServerError, Server
from .choice import throwaway_server

__all__ = ["NEO4J_5", "NEO4J_2026", "QUICK_START", "NoServerError", "Server", "throwaway_server"]
