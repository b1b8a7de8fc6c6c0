// The relationships that arrive at the selected nodes from any others.
MATCH (b{{labels}})
WITH b SKIP 0
MATCH (a)-[r{{types}}]->(b) WHERE NOT (a{{labels}})
