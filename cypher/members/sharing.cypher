// The members that each middle node in $rows joins now. Skips a middle node that has gained the
// members' labels, or that has more than $most members.
UNWIND $rows AS id
MATCH (middle) WHERE elementId(middle) = id AND NOT middle{{labels}}
CALL (middle) {
  MATCH (middle)-[{{via}}]-(member{{labels}}) WHERE NOT member:DcksGroup AND NOT middle:DcksGroup
  WITH DISTINCT member LIMIT $most + 1
  RETURN collect(elementId(member)) AS members
}
WITH id, members WHERE size(members) <= $most
RETURN id, members
