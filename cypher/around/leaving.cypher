// The relationships that leave the nodes in $ids.
UNWIND $ids AS wanted
MATCH (a) WHERE id(a) = wanted
WITH a SKIP 0
MATCH (a)-[r{{types}}]->(b{{labels}})
