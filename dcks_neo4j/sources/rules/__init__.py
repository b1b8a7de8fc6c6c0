"""Rules that hold for every source of edges, a database as much as a file."""
