"""Upper bounds on the weight of any k nodes of the graph searched, connected or not.

docs/internals/bounds.md explains each of them.
"""
