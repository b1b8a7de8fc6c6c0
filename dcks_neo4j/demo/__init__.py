"""The sample for `dcks demo`: a generated payments graph with fraud rings hidden in it.

The tour that searches it is in `cli.tour`.
"""
