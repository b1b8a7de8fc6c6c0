// Those of the $ids that are nodes of the kind, in the same order.
UNWIND $ids AS wanted
MATCH (n) WHERE id(n) = wanted
WITH wanted, n SKIP 0
MATCH (n{{kind}})
RETURN collect(wanted) AS ids
