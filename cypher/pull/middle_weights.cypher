// The weights of the middle nodes in $ids: a number, text, or false for anything else.
UNWIND range(0, size($ids) - 1, $slice) AS first
CALL (first) {
  UNWIND $ids[first..first + $slice] AS wanted
  MATCH (n) WHERE {{identity}}(n) = wanted
  WITH wanted, n.{{property}} AS value
  RETURN collect(wanted) AS ids, collect(
    CASE WHEN value IS :: INTEGER NOT NULL | FLOAT NOT NULL | STRING NOT NULL THEN value ELSE false END
  ) AS weights
}
RETURN ids, weights
