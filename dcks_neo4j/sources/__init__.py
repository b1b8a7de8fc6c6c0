"""Makes a `Graph` from a file, a table or a Python object. (Databases are in `database`.)

- `files` turns a file's bytes into columns.
- `tables` turns columns into a `Graph`, wherever they came from.
- `python` turns a caller's objects into columns, or straight into a `Graph`.
- `rules` holds what these share with databases, such as reading amounts and leaving nodes out.
"""
