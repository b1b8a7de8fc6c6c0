// Which of $members each of $middles joins now, unless it has become a member or grown too large.
UNWIND $middles AS id
MATCH (middle) WHERE elementId(middle) = id AND NOT middle{{labels}}
CALL (middle) {
  MATCH (middle)-[{{via}}]-(member{{labels}})
  WITH DISTINCT member LIMIT $most + 1
  RETURN collect(elementId(member)) AS members
}
WITH members WHERE size(members) <= $most
RETURN DISTINCT [member IN members WHERE member IN $members] AS members
