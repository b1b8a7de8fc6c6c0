// The blocks of relationship ids that are in use. It gives up early if they are thinly spread.
MATCH ()-[r{{types}}]->()
WITH DISTINCT id(r) / $slice AS block
LIMIT $limit
RETURN collect(block) AS blocks
