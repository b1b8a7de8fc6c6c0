// Lists the blocks of $slice consecutive relationship ids that are in use. It stops at $limit
// blocks, when the ids are too thinly spread for a scan to pay.
MATCH ()-[r{{types}}]->()
WITH DISTINCT id(r) / $slice AS block
LIMIT $limit
RETURN collect(block) AS blocks
