"""From a file's bytes to its columns, or straight to a `Graph` if it has a graph format."""
