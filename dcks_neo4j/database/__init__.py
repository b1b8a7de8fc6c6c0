"""Everything that talks to Neo4j. Nothing here knows about the search algorithms.

`pull` reads a projection into a `Graph`, `write` stores an answer as a label, and `server` starts a
throwaway Neo4j. Pulls and writes run their statements through a `Runner`, so the same code works
over Bolt (`bolt`) and inside a procedure call. The other modules are what they share, such as
connection settings, the loading of Cypher, and the naming of nodes.
"""
