// Those of the nodes in $ids that have the labels.
UNWIND range(0, size($ids) - 1, $slice) AS first
CALL (first) {
  UNWIND $ids[first..first + $slice] AS wanted
  MATCH (n) WHERE {{identity}}(n) = wanted
  WITH wanted, n SKIP 0
  WHERE n{{labels}}
  RETURN collect(wanted) AS ids
}
RETURN ids
