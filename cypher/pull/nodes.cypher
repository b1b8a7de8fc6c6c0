// Many nodes a record. The server holds one of $parts at a time.
UNWIND range(0, $parts - 1) AS part
CALL (part) {
  MATCH (n{{labels}})
  WHERE id(n) % $parts = part AND NOT n:DcksResult AND NOT n:DcksRequest
  RETURN collect(n) AS nodes
}
UNWIND range(0, size(nodes) - 1, $slice) AS first
CALL (nodes, first) {
  UNWIND nodes[first..first + $slice] AS n
  RETURN collect(id(n)) AS ids, collect({{key}}) AS keys
}
RETURN ids, keys
