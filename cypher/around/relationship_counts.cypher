// Those of the nodes in $ids that have the labels, and how many relationships of the types each has.
// Neo4j stores that number for a busy node, so a hub costs no more than any other.
UNWIND range(0, size($ids) - 1, $slice) AS first
CALL (first) {
  UNWIND $ids[first..first + $slice] AS wanted
  MATCH (n) WHERE id(n) = wanted
  WITH wanted, n SKIP 0
  MATCH (n{{labels}}) WHERE NOT n:DcksResult|DcksRequest|DcksGroup
  RETURN collect(wanted) AS ids, collect(COUNT { (n)-[{{types}}]-() }) AS counts
}
RETURN ids, counts
