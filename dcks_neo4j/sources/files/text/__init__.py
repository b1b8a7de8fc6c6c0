"""Delimited text: how it is laid out, and parsing it a block at a time."""
