// Reads relationships in the order they are stored, whatever the labels of their ends: the client
// drops those it has no nodes for. The server holds one of $parts at a time, even of a hub.
UNWIND range(0, $parts - 1) AS part
CALL (part) {
  MATCH (a)-[r{{types}}]->(b)
  WHERE id(r) % $parts = part
  RETURN collect(id(a)) AS sources, collect(id(b)) AS targets, collect({{weight}}) AS weights
}
UNWIND range(0, size(sources) - 1, $slice) AS first
RETURN sources[first..first + $slice] AS sources, targets[first..first + $slice] AS targets,
  weights[first..first + $slice] AS weights
