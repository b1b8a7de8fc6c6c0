"""Turns a file's bytes into columns, which `sources.tables` then turns into a `Graph`.

Start at `reader`, which recognises the format and calls the module for it. `storage` opens and
decompresses the file, `content` decodes it, and `text` handles delimited text such as CSV. A
workbook and a folder of CSV parts are `converted` to such text. Formats that list their nodes, such
as GraphML, go straight to a `Graph`.
"""
