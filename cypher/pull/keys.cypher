// The keys of the nodes in $ids.
UNWIND range(0, size($ids) - 1, $slice) AS first
CALL (first) {
  UNWIND $ids[first..first + $slice] AS wanted
  MATCH (n) WHERE {{identity}}(n) = wanted
  RETURN collect(wanted) AS ids, collect({{key}}) AS keys
}
RETURN ids, keys
