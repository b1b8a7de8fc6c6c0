"""From a table with one edge a row to a `Graph`, whether it is in a file or in memory."""
