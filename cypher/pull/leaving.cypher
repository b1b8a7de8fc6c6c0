// The relationships that leave the selected nodes. SKIP 0 makes the planner begin with those.
MATCH (a{{labels}})
WITH a SKIP 0
MATCH (a)-[r{{types}}]->(b{{end_labels}})
