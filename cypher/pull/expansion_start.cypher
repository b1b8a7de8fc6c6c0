// SKIP 0 makes the planner begin with these nodes.
MATCH (a{{labels}})
WITH a SKIP 0
