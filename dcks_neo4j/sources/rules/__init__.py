"""Rules that databases and files share, so that both give the same graph from the same data.

`amounts` reads weights that are written as text, `middle_nodes` joins nodes that share something,
`leaving_out` applies `exclude` and `max_degree`, and `doubling` notices edges that were listed
twice.
"""
