// Follows relationships from the selected nodes, for when a scan would read far more than it keeps.
// The server holds one of $parts at a time. SKIP 0 makes it pick the part before it expands.
UNWIND range(0, $parts - 1) AS part
CALL (part) {
  MATCH (a{{labels}})
  WHERE id(a) % $parts = part
  WITH a SKIP 0
  MATCH (a)-[r{{types}}]->(b{{labels}})
  WITH a, b, r, {{value}} AS value
  RETURN collect(id(a)) AS sources, collect(id(b)) AS targets, collect({{weight}}) AS weights
}
UNWIND range(0, size(sources) - 1, $slice) AS first
RETURN sources[first..first + $slice] AS sources, targets[first..first + $slice] AS targets,
  weights[first..first + $slice] AS weights
