import os

# These need the images that `make test-container` builds.
if os.environ.get("DCKS_TEST_NEO4J") != "container":
    collect_ignore_glob = ["test_*.py"]
