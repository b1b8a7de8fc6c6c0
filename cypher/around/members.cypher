// The members of the middle nodes in $ids, up to $most rows for each, so that no hub is opened.
// With times, a row is a link. Without, it is a member, however many links that has.
UNWIND range(0, size($ids) - 1, $slice) AS first
CALL (first) {
  UNWIND $ids[first..first + $slice] AS wanted
  MATCH (b) WHERE id(b) = wanted
  WITH b SKIP 0
  WHERE NOT b{{kind}} AND NOT b:DcksResult|DcksRequest|DcksGroup
  CALL (b) {
    MATCH (b)-[r{{types}}]-(a{{labels}}) WHERE NOT a:DcksResult|DcksRequest|DcksGroup
    {{in_period}}
    RETURN DISTINCT a, {{link}} AS link, {{time}} AS sent LIMIT $most
  }
  RETURN collect(id(a)) AS members, collect(id(b)) AS middles, collect(sent) AS times
}
RETURN members, middles, times
