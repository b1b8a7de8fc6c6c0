// Those of the nodes in $ids whose relationships lead to fewer than $most different nodes, and to
// how many. The count stops there, so that no hub is read to its end.
UNWIND $ids AS wanted
MATCH (a) WHERE id(a) = wanted
CALL (a) {
  MATCH (a)-[r{{types}}]-(b{{end_labels}})
  {{in_period}}
  WITH DISTINCT b LIMIT $most
  RETURN count(*) AS ends
}
WITH wanted, ends WHERE ends < $most
RETURN collect(wanted) AS ids, collect(ends) AS ends
