UNWIND $rows AS id
MATCH (g) WHERE elementId(g) = id
SET g.gone = true
REMOVE g.rank
