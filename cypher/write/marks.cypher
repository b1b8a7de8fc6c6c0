// For each node in $ids, whether it has $label, and its value of $property as rank. rank is null if
// there is no value, and 0 if the value is not an integer.
UNWIND $ids AS id
MATCH (n) WHERE elementId(n) = id
WITH id, $label IN labels(n) AS labelled, n[$property] AS value
RETURN id, labelled, CASE WHEN value IS :: INTEGER THEN value ELSE 0 END AS rank
