// Those of the nodes in $ids that have more than $most neighbours, apart from the $excluded ones.
UNWIND $ids AS wanted
MATCH (n) WHERE id(n) = wanted
CALL (n) {
  MATCH (n)-[{{types}}]-(other{{labels}})
  WHERE other <> n AND NOT id(other) IN $excluded AND NOT other:DcksResult|DcksRequest|DcksGroup
  WITH DISTINCT other LIMIT $most + 1
  RETURN count(*) AS neighbours
}
WITH wanted, neighbours WHERE neighbours > $most
RETURN collect(wanted) AS ids
