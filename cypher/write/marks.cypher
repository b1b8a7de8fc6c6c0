// What each of $ids carries now. rank is 0 for a value that cannot be a rank.
UNWIND $ids AS id
MATCH (n) WHERE elementId(n) = id
WITH id, $label IN labels(n) AS labelled, n[$property] AS value
RETURN id, labelled, CASE WHEN value IS :: INTEGER THEN value ELSE 0 END AS rank
