// Each row is a group node and its figures.
UNWIND $rows AS row
MATCH (g) WHERE elementId(g) = row[0]
SET g += row[1], g.gone = false, g.lastSeen = datetime.transaction()
