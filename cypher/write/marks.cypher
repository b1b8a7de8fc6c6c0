// For each node in $rows, whether it has $label, and its value of $property as rank. rank is null if
// there is no value, and 0 if the value is not an integer. A group node may have taken the id of a
// deleted member, and has properties such as rank of its own.
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
WITH id, n SKIP 0
WHERE NOT n:DcksGroup
WITH id, $label IN labels(n) AS labelled, n[$property] AS value
RETURN id, labelled, CASE WHEN value IS :: INTEGER THEN value ELSE 0 END AS rank
