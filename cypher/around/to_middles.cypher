// The links from the members in $ids to middle nodes.
UNWIND $ids AS wanted
MATCH (a) WHERE id(a) = wanted
WITH a SKIP 0
MATCH (a)-[r{{types}}]-(b) WHERE NOT b{{kind}}
