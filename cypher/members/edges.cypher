// The relationships among the nodes in $dcksIds, as each node's targets. toString keeps the planner
// from trying every pair of members.
UNWIND $dcksIds AS source
MATCH (a) WHERE elementId(a) = source
MATCH (a)-[{{types}}]->(b) WHERE toString(elementId(b)) IN $dcksIds
RETURN source, collect(DISTINCT elementId(b)) AS targets
