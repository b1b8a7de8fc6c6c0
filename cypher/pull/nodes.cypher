// The ids and keys of the selected nodes, many in each record. The server holds one batch at a time
// or, if it cannot batch, one of $parts parts.
UNWIND range(0, $parts - 1) AS part
CALL (part) {
  {{batching}}
  CALL () { MATCH (n{{labels}}) WHERE NOT n:DcksResult|DcksRequest|DcksGroup RETURN n }
  WITH n, part WHERE id(n) % $parts = part
  WITH rand() < $dcksCut AS cut, collect(n) AS nodes
  RETURN nodes
}
UNWIND range(0, size(nodes) - 1, $slice) AS first
CALL (nodes, first) {
  UNWIND nodes[first..first + $slice] AS n
  RETURN collect(id(n)) AS ids, collect({{key}}) AS keys
}
RETURN ids, keys
