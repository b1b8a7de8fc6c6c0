// The nodes in $ids, by their labels.
UNWIND range(0, size($ids) - 1, $slice) AS first
CALL (first) {
  UNWIND $ids[first..first + $slice] AS wanted
  MATCH (n) WHERE {{identity}}(n) = wanted
  RETURN labels(n) AS labels, collect(wanted) AS ids
}
RETURN labels, ids
