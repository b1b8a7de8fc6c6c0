"""Keeps every test away from the databases and container engines of whoever runs it."""

import os

for name in [name for name in os.environ if name.startswith("NEO4J_")]:
    del os.environ[name]

in_container = os.environ.get("DCKS_TEST_NEO4J") == "container"
os.environ["DCKS_SERVER"] = "container" if in_container else "java"
