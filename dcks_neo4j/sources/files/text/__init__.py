"""Reads delimited text such as CSV: first guesses its layout, then parses it.

The guesses use a `sample` of rows. They find the delimiter (`delimiters`), the `comments`, any
`titles` above the table, the columns to read (`layout`), and whether there is a `header`.
`delimited` then reads the table a block at a time with `parsing`, and `rows` repairs irregular
rows.
"""
