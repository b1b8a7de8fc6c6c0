// The relationships that arrive at the nodes in $ids.
UNWIND $ids AS wanted
MATCH (b) WHERE id(b) = wanted
WITH b SKIP 0
MATCH (a{{labels}})-[r{{types}}]->(b)
