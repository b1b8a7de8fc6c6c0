"""Reads a projection from a database into a `Graph`. That is called a pull.

`projection.pull` is the entry point. It calls `by_labels`, `via` or `by_query`, according to how
the projection is given. While rows arrive, a node goes by its "number", an integer that stands for
its id (see `ids`). `edges` then turns numbers into the graph's indices. `dating` limits a pull to a
period. `size` and `batching` limit the memory used on the server and the client.
"""
