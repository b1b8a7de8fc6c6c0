"""The data that the other packages exchange. It imports none of them.

A source makes a `Graph`, the solver returns a `Subgraph` for each group, and the reports show
`Findings`, which hold everything about one run.
"""
