// For each middle node in $middles, which of $members it joins now. Skips a middle node that has
// gained the members' labels, or that has more than $most members.
UNWIND $middles AS id
MATCH (middle) WHERE elementId(middle) = id AND NOT middle{{labels}}
CALL (middle) {
  MATCH (middle)-[{{via}}]-(member{{labels}})
  WITH DISTINCT member LIMIT $most + 1
  RETURN collect(elementId(member)) AS members
}
WITH members WHERE size(members) <= $most
RETURN DISTINCT [member IN members WHERE member IN $members] AS members
