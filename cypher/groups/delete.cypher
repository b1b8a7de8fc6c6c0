// Never DETACH: if someone has just attached something to the node, the transaction must fail.
UNWIND $rows AS id
MATCH (g) WHERE elementId(g) = id
DELETE g
