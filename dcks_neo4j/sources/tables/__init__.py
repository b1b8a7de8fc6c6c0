"""Turns the columns of a table with one edge a row into a `Graph`.

The columns come from `sources.files` or `sources.python`; nothing here parses bytes. `plan` chooses
from a sample which columns hold the nodes (an edge's "ends") and the weight, with the guesswork in
`ends`. `rows` reads those columns in batches and keeps the rows that count, and `building` makes
the graph. `reading` carries the options and the notes through these steps.
"""
