// Follows relationships from the selected nodes, for when a scan would read far more than it keeps
// or need too many passes. SKIP 0 holds the planner to that order.
UNWIND range(0, $parts - 1) AS part
CALL (part) {
  MATCH (a{{labels}})
  WHERE id(a) % $parts = part
  WITH a SKIP 0
  MATCH (a)-[r{{types}}]->(b{{labels}})
  RETURN collect(id(a)) AS sources, collect(id(b)) AS targets, collect({{weight}}) AS weights
}
UNWIND range(0, size(sources) - 1, $slice) AS first
RETURN sources[first..first + $slice] AS sources, targets[first..first + $slice] AS targets,
  weights[first..first + $slice] AS weights
